import type { Chart, ChartText } from '../../../charts/chart.js';
import { panel, panelGrid } from '../../../charts/panels.js';
import type { PlotOptions } from '../../../charts/plot/options.js';
import { plot } from '../../../charts/plot/plot.js';
import { SERVICE_NAMES, type Service } from '../../../tlc/services.js';
import { byService } from '../../../trips/groups.js';

/** Low plots, one above the other so that a phone can show them. One alone needs no heading. */
export function stacked(
  text: ChartText,
  parts: [heading: string, chart: Chart][],
  height: object | number = 130,
): Chart {
  if (parts.length === 1) return parts[0][1];
  return panelGrid(
    text,
    parts.map(([heading, chart]) => [panel(heading, chart, { height })]),
    typeof height === 'number' ? 'shared' : 'independent',
  );
}

/** A plot for each service, with axes of its own: one may be a hundred times the size of another. */
export function plotServices(rows: readonly { service: Service }[], options: PlotOptions & ChartText): Chart {
  const parts = byService(rows).map((own): [string, Chart] => [SERVICE_NAMES[own[0].service], plot(own, options)]);
  return stacked(options, parts, options.mark === 'heatmap' ? { step: 20 } : undefined);
}

/** A row for each of the named values of each row, to be drawn as a line for each name. */
export function asLines<Row>(rows: readonly Row[], lines: Record<string, (row: Row) => number | null>) {
  return Object.entries(lines).flatMap(([line, valueOf]) =>
    rows.map((row) => ({ ...row, line, value: valueOf(row) })).filter(({ value }) => value !== null),
  );
}
