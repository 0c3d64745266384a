import assert from 'node:assert/strict';
import type { Chart } from '#lib/charts/chart.js';
import { renderChart } from '#lib/charts/render.js';

/** Draws a chart, checks that Vega had no complaint and that no label is a stray value, and gives its labels. */
export async function drawnText(chart: Chart): Promise<string[]> {
  const { svg, warnings } = await renderChart(chart);
  assert.deepEqual(warnings, [], chart.title);
  const labels = [...svg.matchAll(/>([^<>]+)<\/(?:text|tspan)>/g)].map(([, label]) => label);
  for (const label of labels) assert.doesNotMatch(label, /\b(NaN|undefined|null)\b/, chart.title);
  return labels;
}

export function drawnRows({ spec }: Chart): Record<string, string | number | null>[] {
  return (spec as { data: { values: Record<string, string | number | null>[] } }).data.values;
}

export function subtitleOf({ spec }: Chart): string {
  return (spec as { title: { subtitle?: string[] } }).title.subtitle?.join(' ') ?? '';
}
