// What a dashboard is. Its sheets are made in Node; everything that reads them also runs in the browser.
import type { Chart } from '../chart.js';

export type Cell = string | number | null;

export type SheetRow = Record<string, Cell>;

/** Flat tables by name. Each is embedded in the page, and written as CSV. */
export type Sheets = Record<string, SheetRow[]>;

/** A menu that narrows every sheet that has its field. */
export interface Filter {
  field: string;
  label: string;
  /** The choice that narrows nothing, such as "All months". Without it, one value is always chosen. */
  all?: string;
  /** The order of the menu. Default: that of the rows. */
  order?: 'sorted' | readonly string[];
}

/** A number at the top of the page: one value, or one for each service. */
export interface Headline {
  label: string;
  values: { value: string; name?: string }[];
}

export interface Panel<Own extends Sheets> {
  draw(sheets: Own): Chart;
  /** The field of the filter that a click on a mark sets. The chart itself keeps all its marks, and dims the others. */
  picks?: string;
  /** What to say when the filters leave it no rows. */
  whenEmpty?: string;
  /** Takes a whole row of the page. */
  wide?: boolean;
}

export interface Dashboard<Own extends Sheets = Sheets> {
  /** The page's file name, and the start of its CSV files' names. */
  id: string;
  title: string;
  about: string;
  filters: Filter[];
  headlines(sheets: Own): Headline[];
  panels: Panel<Own>[];
}

/** A dashboard's data. */
export interface Contents<Own extends Sheets = Sheets> {
  sheets: Own;
  /** The columns of each sheet, which an empty one has too. */
  columns: Record<keyof Own, string[]>;
  /** One line for each thing that the trips can't show, or that the reader must know. */
  notes: string[];
}
