// What the notebook 01_bronze imports.
export { joinedBoroughs } from '../analysis/bronze/boroughs.js';
export { missingValues } from '../analysis/bronze/missing-values.js';
export { monthlyRows } from '../analysis/bronze/monthly-rows.js';
export { measureSizes } from '../analysis/bronze/sizes.js';
export { missingChart, monthsChart, rejectedChart, sizesChart } from '../charts/bronze/intake-charts.js';
export { fileNotes, filesTable, layoutsTable } from './bronze/files.js';
export { intakeAnswer, missingAnswer, missingNote, rejectedAnswer, sizeAnswer } from './bronze/findings.js';
export { boroughsTable, schemaTable } from './bronze/schema.js';
