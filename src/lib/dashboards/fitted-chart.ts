import type { TopLevelSpec } from 'vega-lite';
import type { Chart } from '../charts/chart.js';
import { THEME } from '../charts/theme.js';

/** The parts of a chart of one view that a dashboard reads or changes. */
interface OneView {
  title: { subtitle?: string[] };
  data: { values: unknown[] };
  encoding?: object;
  config: typeof THEME;
}

/** Below this many pixels, long labels are cut shorter. */
const NARROW = 460;

export function hasData(chart: Chart): boolean {
  return (chart.spec as OneView).data.values.length > 0;
}

export function subtitleOf(chart: Chart): string {
  return (chart.spec as OneView).title.subtitle?.join(' ') ?? '';
}

/**
 * A chart of the report, made exactly `width` wide, and without the title, which the page sets as text.
 * @param pick The field that a click chooses. Marks of other values than the chosen one are dimmed.
 */
export function fitted(chart: Chart, width: number, pick?: { field: string; value?: string }): TopLevelSpec {
  const { encoding, config, ...rest } = chart.spec as OneView;
  const isPicked = `toString(datum[${JSON.stringify(pick?.field)}]) === picked`;
  const dimming = pick?.value !== undefined && {
    opacity: { condition: { test: isPicked, value: 1 }, value: 0.3 },
  };
  return {
    ...rest,
    title: undefined,
    width,
    autosize: { type: 'fit-x', contains: 'padding' },
    params: [{ name: 'picked', value: pick?.value ?? null }],
    encoding: { ...encoding, ...dimming },
    config: {
      ...config,
      padding: 4,
      mark: { ...config.mark, cursor: pick ? 'pointer' : 'default' },
      axisY: { labelLimit: width < NARROW ? width * 0.42 : 260 },
    },
  } as TopLevelSpec;
}
