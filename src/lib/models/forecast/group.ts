import type { Row } from '../../engine/engine.js';
import type { Counts } from './counts.js';

/** Series that add up to a whole: one service's zones, or all of a table. */
export interface Group {
  /** The columns that tell it from other groups, such as `service`. */
  key: Row;
  counts: Counts;
  /** For each series, the columns that tell it from the others, and what a reader calls it. */
  series: { key: Row; name: string }[];
  /** What was left out or merged in reading it, as sentences. */
  notes: string[];
}

/** Older counts than these are not read: a forecast looks back three years for a holiday. */
export const MOST_DAYS = 1461;
