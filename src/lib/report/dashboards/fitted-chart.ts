// Turns a chart of the report into a panel: its words and legend become the page's text, and the plot fits its box.
import type { Config, TopLevelSpec } from 'vega-lite';
import type { Chart } from '../../charts/chart.js';
import { partOf } from '../../charts/layers.js';

/** The parts of a chart of one view that a dashboard reads or changes. */
interface OneView extends Layer {
  title: { subtitle?: string[] };
  height?: number | object;
  layer?: Layer[];
  config: Config;
}

interface Layer {
  data?: { values: unknown[] };
  encoding?: { color?: Color };
}

interface Color {
  scale?: { domain?: string[]; range?: string[] };
  legend?: { orient?: string };
}

/** The share of a chart's width that the labels of its bars may take, and the pixels of an average letter. */
const LABEL_SHARE = 0.47;
const LETTER = 5.6;

export function hasData(chart: Chart): boolean {
  const { data, layer } = partOf(chart) as OneView;
  return Boolean((data ?? layer?.[0].data)?.values.length);
}

export function subtitleOf(chart: Chart): string {
  return (partOf(chart) as OneView).title.subtitle?.join(' ') ?? '';
}

/** The series that the chart names in a row above its plot. Vega can't wrap that row, and the page can. */
export function legendOf(chart: Chart): { label: string; color: string }[] {
  const spec = partOf(chart) as OneView;
  const colors = [spec, ...(spec.layer ?? [])].map(({ encoding }) => encoding?.color);
  const { domain = [], range = [] } = colors.find((color) => color?.legend?.orient === 'top')?.scale ?? {};
  return domain.map((label, at) => ({ label, color: range[at] }));
}

/** Breaks a long label of a bar into two lines. */
function wrappedLabels(width: number): Config['axisYDiscrete'] {
  const labelLimit = width * LABEL_SHARE;
  const letters = Math.floor(labelLimit / LETTER);
  const space = `lastindexof(slice(datum.label, 0, ${letters}), ' ')`;
  const breaks = `length(datum.label) > ${letters} && ${space} > 0`;
  return {
    labelLimit,
    labelFontSize: 11,
    labelLineHeight: 11,
    labelExpr: `${breaks} ? [slice(datum.label, 0, ${space}), slice(datum.label, ${space} + 1)] : datum.label`,
    labelOffset: { expr: `${breaks} ? -5.5 : 0` },
  };
}

/** @param pick The field that a click chooses. Marks of other values than the chosen one are dimmed. */
export function fitted(chart: Chart, width: number, pick?: { field: string; value?: string }): TopLevelSpec {
  const { encoding, config, height, ...rest } = partOf(chart) as OneView;
  const isPicked = `toString(datum[${JSON.stringify(pick?.field)}]) === picked`;
  const dimming = pick?.value !== undefined && { opacity: { condition: { test: isPicked, value: 1 }, value: 0.45 } };
  return {
    ...rest,
    title: undefined,
    width,
    height: typeof height === 'number' ? Math.min(height, 340, width * 0.7) : height,
    autosize: { type: 'fit-x', contains: 'padding' },
    params: [{ name: 'picked', value: pick?.value ?? null }],
    encoding: { ...encoding, ...dimming },
    config: {
      ...config,
      padding: 4,
      mark: { ...config.mark, cursor: pick ? 'pointer' : 'default' },
      axisYDiscrete: wrappedLabels(width),
    },
  } as TopLevelSpec;
}
