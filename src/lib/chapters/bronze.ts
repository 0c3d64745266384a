// What the notebook 01_bronze imports.
export { joinedBoroughs } from './bronze/questions/boroughs.js';
export { missingValues } from './bronze/questions/missing-values.js';
export { monthlyRows } from './bronze/questions/monthly-rows.js';
export { measureSizes } from './bronze/questions/sizes.js';
export { missingChart, monthsChart, rejectedChart, sizesChart } from './bronze/charts/intake-charts.js';
export { fileNotes, filesTable, layoutsTable } from './bronze/files.js';
export { intakeAnswer, missingAnswer, missingNote, rejectedAnswer, sizeAnswer } from './bronze/findings.js';
export { boroughsTable, schemaTable } from './bronze/schema.js';
export { findStandInFares, standInAnswer, standInTable } from './bronze/stand-ins.js';
export { studiesNote } from './bronze/studies.js';
