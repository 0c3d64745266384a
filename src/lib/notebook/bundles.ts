// What a cell shows, as Jupyter stores it.
import type { Chart } from '../charts/chart.js';
import { renderChart } from '../charts/render.js';
import { tableToMarkdown } from '../charts/table.js';
import { credited } from '../charts/source-line.js';
import { spanDollars } from '../report/dollars.js';
import type { Bundle } from '../report/ipynb.js';
import type { Role } from '../report/roles.js';
import type { Shown } from './shown.js';

/** JupyterLab draws this type, and not Vega 6's. */
export const VEGA = 'application/vnd.vega.v5+json';

export function markdownBundle(text: string, role: Role): Bundle {
  return { data: { 'text/markdown': spanDollars(text) }, metadata: { taxilab: role } };
}

/** Vega is live in a trusted notebook, Quarto takes the SVG, and an untrusted notebook shows only the PNG. */
async function chartBundle(chart: Chart): Promise<Bundle> {
  const { vega, svg, png, width, height } = await renderChart(credited(chart));
  const { title, alt } = chart;
  return {
    data: {
      [VEGA]: { ...vega, $schema: 'https://vega.github.io/schema/vega/v5.json' },
      'image/png': Buffer.from(png).toString('base64'),
      'image/svg+xml': svg,
      'text/plain': alt,
    },
    metadata: { 'image/png': { width, height, alt }, taxilab: { role: 'chart', title, alt, width, height } },
  };
}

export async function bundleOf(item: Shown): Promise<Bundle> {
  switch (item.kind) {
    case 'chart':
      return chartBundle(item);
    case 'table':
      return markdownBundle(tableToMarkdown(item), { role: 'table' });
    case 'markdown':
      return markdownBundle(item.text, { role: 'text' });
    case 'lines':
      return { data: { 'text/plain': item.text }, metadata: {} };
  }
}
