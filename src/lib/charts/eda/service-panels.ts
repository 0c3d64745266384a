import type { TopLevelSpec } from 'vega-lite';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import type { Chart, ChartText } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS, PLOT } from '../theme.js';

export type Panel = Extract<Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number], { layer: unknown }>;

/** Pixels from one marker's label to the next. */
export const LINE_HEIGHT = 16;

/** Several panels are lower than one alone. */
export const panelHeight = (panels: number) => (panels > 1 ? 150 : PLOT.height);

/** One plot for each service, each under the last and under its name. */
export function servicePanels<Item extends { service: Service }>(
  text: ChartText,
  items: readonly Item[],
  draw: (item: Item) => Panel,
): Chart {
  const several = items.length > 1;
  return defineChart(text, {
    spacing: 18,
    vconcat: items.map((item) => ({
      ...(several ? { title: { text: SERVICE_NAMES[item.service], fontSize: 12.5, offset: 6 } } : {}),
      width: PLOT.width,
      height: panelHeight(items.length),
      ...draw(item),
    })),
  });
}

interface MarkerOptions {
  /** Where the axis ends. The label stands on the side with more room. */
  end: number;
  /** The label's line of text, from the top. */
  line?: number;
  color?: string;
}

/** True where a marker's label has no room on its right. */
export const labelsToLeft = (x: number, end: number) => x > end * 0.62;

/** The layers of a labelled upright line. */
export function marker(label: string, x: number, { end, line = 0, color = COLORS.ink }: MarkerOptions): Panel['layer'] {
  const data = { values: [{ x, label }] };
  const position = { x: { field: 'x', type: 'quantitative' as const } };
  const side = labelsToLeft(x, end) ? { align: 'right' as const, dx: -5 } : { align: 'left' as const, dx: 5 };
  const y = 2 + line * LINE_HEIGHT;
  return [
    { data, mark: { type: 'rule', color, strokeDash: [4, 3], y, y2: 'height' }, encoding: position },
    {
      data,
      mark: { type: 'text', color, y, baseline: 'top', ...side },
      encoding: { ...position, text: { field: 'label' } },
    },
  ];
}
