import type { TopLevelSpec } from 'vega-lite';
import type { Chart } from './chart.js';
import type { Picture } from './png.js';
import { withSourceLine } from './source-line.js';
import { textWidth } from './text-width.js';

/** A chart in each form that a notebook client or a page may want. */
export interface RenderedChart extends Picture {
  /** The compiled Vega specification. */
  vega: object;
  svg: string;
  /** What Vega-Lite and Vega complained of. A chart of the report has nothing here. */
  warnings: string[];
}

/** Draws a chart with no browser and no canvas. */
export async function renderChart(chart: Chart, zoom = 1): Promise<RenderedChart> {
  const [vega, { compile }, { paint }] = await Promise.all([import('vega'), import('vega-lite'), import('./png.js')]);
  // With no canvas Vega takes every letter for a wide one, which leaves holes beside long labels.
  (vega as unknown as { textMetrics: { width: typeof textWidth } }).textMetrics.width = textWidth;
  const warnings: string[] = [];
  const logger = vega.logger(vega.Warn, undefined, (_method, _level, parts: readonly unknown[]) => {
    warnings.push(Array.from(parts, String).join(' '));
  });
  const { spec } = compile(withSourceLine(chart) as TopLevelSpec, { logger });
  // Vega marks the rows that it is given, so it gets a copy.
  const view = new vega.View(vega.parse(structuredClone(spec)), { renderer: 'none', logger });
  try {
    const svg = roundCoordinates(await view.toSVG());
    return { vega: spec, svg, ...paint(svg, zoom), warnings };
  } finally {
    view.finalize();
  }
}

function roundCoordinates(svg: string): string {
  return svg.replace(/ (?:d|transform|x2|y2)="[^"]*"/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
  );
}
