// In dist/, scripts/steps/arquero.js fills this folder with a mended copy of Arquero's declarations.
export type { ColumnTable } from 'arquero';
