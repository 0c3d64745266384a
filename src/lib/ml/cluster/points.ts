import type { Dataset } from '../dataset.js';

/** Rows to cluster, column by column. Every value is finite. */
export type Points = Pick<Dataset, 'rows' | 'columns'>;
