// Marks drawn over a finished chart of one view.
import type { Chart } from './chart.js';
import { COLORS } from './theme.js';

/** The chart as a panel or a dashboard takes it: without what was drawn over it. */
export const partOf = (chart: Chart): object => chart.part ?? chart.spec;

/** @param changes What to change in the chart's own view, or its width. */
export function withLayers(chart: Chart, layers: object[], changes: object = {}): Chart {
  const { mark, encoding, layer, transform, ...outer } = { ...chart.spec, ...changes } as Record<string, unknown>;
  const spec = { ...outer, layer: [{ mark, encoding, layer, transform }, ...layers] };
  return { ...chart, part: partOf(chart), spec: JSON.parse(JSON.stringify(spec)) as object };
}

/** Layers of text on a white edge, which can be read over any marks. */
export function haloed<Layer extends { mark: object }>(layer: Layer): Layer[] {
  const halo = { stroke: 'white', strokeWidth: 3, strokeJoin: 'round', strokeOpacity: 0.9 };
  return [{ ...layer, mark: { ...layer.mark, ...halo } }, layer];
}

/** The layers of a labelled line across the plot. @param encoding How `at` is placed on the channel's scale. */
export function ruleLayers(channel: 'x' | 'y', at: number | string, label: string, encoding: object): object[] {
  const line = { data: { values: [{ at }] }, encoding: { [channel]: { ...encoding, field: 'at' } } };
  const place = channel === 'x' ? { y: -5, align: 'center' } : { x: 4, dy: -4, align: 'left' };
  return [
    { ...line, mark: { type: 'rule', color: COLORS.ink, strokeDash: [4, 3] } },
    ...haloed({ ...line, mark: { type: 'text', text: label, baseline: 'bottom', fontWeight: 'bold', ...place } }),
  ];
}

/**
 * A grid's cells, in a view whose `x` and `y` are their lower left corners.
 * @param ends Vega's expressions for a cell's other corner.
 */
export function cellLayer(cells: readonly object[], ends: { right: string; top: string }, encoding: object) {
  return {
    data: { values: cells },
    transform: Object.entries(ends).map(([as, calculate]) => ({ calculate, as })),
    mark: { type: 'rect' as const },
    encoding: { x2: { field: 'right' }, y2: { field: 'top' }, ...encoding },
  };
}

/** Shades cells by their `trips`. */
export const TRIPS_SHADE = {
  field: 'trips',
  type: 'quantitative',
  title: 'Trips',
  scale: { type: 'log', range: ['#eef5fb', '#6baed6', '#08306b'] },
  legend: { format: ',.0f', gradientLength: 130 },
};
