// What the notebook 01_bronze imports.
export {
  /** @deprecated The notebook asks this in SQL. */
  joinedBoroughs,
} from './bronze/questions/boroughs.js';
export { missingValues } from './bronze/questions/missing-values.js';
export { monthlyRows } from './bronze/questions/monthly-rows.js';
export { checkTotals } from './bronze/questions/official-totals.js';
export { totalsAnswer, totalsTable } from './bronze/official-totals.js';
export { measureSizes } from './bronze/questions/sizes.js';
export {
  missingChart,
  monthsChart,
  rejectedChart,
  /** @deprecated `sizeAnswer` says it in a line. */
  sizesChart,
} from './bronze/charts/intake-charts.js';
export { fileNotes, filesTable, layoutsTable } from './bronze/files.js';
export {
  intakeAnswer,
  /** @deprecated The chart's title says it. */
  missingAnswer,
  /** @deprecated It tells only of what is absent. */
  missingNote,
  /** @deprecated The chart's title says it. */
  rejectedAnswer,
  sizeAnswer,
} from './bronze/findings.js';
export {
  /** @deprecated The notebook asks this in SQL. */
  boroughsTable,
  schemaTable,
} from './bronze/schema.js';
export { findStandInFares, standInAnswer, standInTable } from './bronze/stand-ins.js';
export { studiesNote } from './bronze/studies.js';
