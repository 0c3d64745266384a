// The line at a chart's foot. It is added as the chart is drawn, since a builder has only rows and can't know whose.
import type { Chart } from './chart.js';
import { wrap } from './text-width.js';
import { COLORS, PAGE_WIDTH } from './theme.js';

// A global, since the kernel that shows a cell's last value may be another copy of taxilab than the cell's.
const OPEN = Symbol.for('taxilab.source');
const globals = globalThis as { [OPEN]?: string };

export function sourceOf({ synthetic }: { synthetic: boolean }): string {
  return synthetic
    ? 'Synthetic trips, made up by taxilab. They say nothing about New York.'
    : 'Source: trip records of the NYC Taxi and Limousine Commission';
}

/** Says which trips are open, for the charts that name no source of their own. */
export function creditCharts(trips: { synthetic: boolean }): void {
  globals[OPEN] = sourceOf(trips);
}

export function credited(chart: Chart): Chart {
  return { ...chart, source: chart.source ?? globals[OPEN] };
}

const OUTERMOST = ['$schema', 'config', 'description', 'background', 'padding', 'datasets', 'usermeta'];
const WITH_LEGENDS = ['color', 'fill', 'stroke', 'opacity', 'shape', 'size', 'strokeDash', 'strokeWidth'];

/** A view has one title, so the line is the title of a second view around the chart. */
export function withSourceLine({ spec, source }: Chart): object {
  if (!source) return spec;
  const entries = Object.entries(spec as Record<string, unknown>);
  // Parameters that are no selections belong to the outermost view too.
  const { params = [] } = spec as { params?: object[] };
  const [selections, variables] = [true, false].map((wanted) => params.filter((one) => 'select' in one === wanted));
  const inner = Object.fromEntries(entries.filter(([key]) => !OUTERMOST.includes(key) && key !== 'params'));
  const style = { fontSize: 11.5, fontWeight: 'normal', color: COLORS.softInk };
  return {
    ...Object.fromEntries(entries.filter(([key]) => OUTERMOST.includes(key))),
    ...(variables.length > 0 && { params: variables }),
    title: { text: wrap(source, style, PAGE_WIDTH), orient: 'bottom', offset: 10, ...style },
    vconcat: [{ ...inner, ...(selections.length > 0 && { params: selections }) }],
    resolve: { scale: Object.fromEntries(WITH_LEGENDS.map((channel) => [channel, 'independent'])) },
  };
}
