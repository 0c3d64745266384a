import type { ChartText } from './chart.js';

/** A time, and whether other programs were competing for the processor. A dashboard's sheet has 1 for true. */
export interface Timed {
  busy?: boolean | number | null;
}

export const anyBusy = (rows: readonly Timed[]) => rows.some(({ busy }) => busy);

/** The words of a chart of times. They are this machine's, so they have no source, and they warn if it was busy. */
export function timedText(rows: readonly Timed[], text: ChartText): ChartText {
  const subtitle = anyBusy(rows) ? 'The machine was busy, so these times support no conclusion.' : text.subtitle;
  return { ...text, subtitle, source: '' };
}
