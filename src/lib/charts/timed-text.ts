import type { ChartText } from './chart.js';

/** A time, and whether other programs were competing for the processor. A dashboard's sheet has 1 for true. */
export interface Timed {
  busy?: boolean | number | null;
  /** Whether other chapters of the report were. */
  side_by_side?: boolean | number;
}

export const anyBusy = (rows: readonly Timed[]) => rows.some(({ busy }) => busy);

export const overlap = (rows: readonly Timed[]) => rows.some(({ side_by_side }) => side_by_side);

/** The words of a chart of times. They are this machine's, so they have no source, and they warn if it was busy. */
export function timedText(rows: readonly Timed[], text: ChartText): ChartText {
  const usual = overlap(rows) ? `${text.subtitle ?? ''} Chapters shared the cores.`.trim() : text.subtitle;
  const subtitle = anyBusy(rows) ? 'The machine was busy, so these times support no conclusion.' : usual;
  return { ...text, subtitle, source: '' };
}
