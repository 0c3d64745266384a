// Several plots as one chart.
import type { TopLevelSpec } from 'vega-lite';
import { byService } from '../trips/groups.js';
import { SERVICE_NAMES, type Service } from '../tlc/services.js';
import { legendFor } from './channels.js';
import type { Chart, ChartText } from './chart.js';
import { defineChart } from './define-chart.js';
import { partOf } from './layers.js';
import { PLOT, SERVICE_COLORS, TYPE } from './theme.js';

/** A view without the theme. Only its colours are looked into. */
export interface Panel {
  encoding?: { color?: { scale?: { domain: string[]; range: string[] }; legend?: object | null } };
}

/** A chart as part of a larger one, with a small heading of its own and any of its properties changed. */
export function panel(heading: string, chart: Chart, changes: object = {}): Panel {
  const title = { text: heading, fontSize: TYPE.label, offset: 6, frame: 'group' };
  return { ...partOf(chart), config: undefined, description: undefined, title, ...changes } as Panel;
}

/** The width of each of `count` panels in a row. */
export function panelWidth(count: number): number {
  return (PLOT.width - 62 * (count - 1)) / count;
}

/** Rows of panels as one chart. They share a legend, unless each has its own colours. */
export function panelGrid(text: ChartText, rows: Panel[][], colors: 'shared' | 'independent' = 'shared'): Chart {
  const resolve = { scale: { color: colors } };
  const views = colors === 'shared' ? withOneScale(rows) : rows;
  return defineChart(text, { vconcat: views.map((hconcat) => ({ hconcat, resolve })), resolve } as TopLevelSpec);
}

/** Gives each panel the labels of all: Vega-Lite would join their labels, but keep only the first one's colours. */
function withOneScale(rows: Panel[][]): Panel[][] {
  const scales = rows.flat().flatMap(({ encoding }) => encoding?.color?.scale ?? []);
  const colors = new Map(scales.flatMap(({ domain, range }) => domain.map((label, at) => [label, range[at]] as const)));
  const scale = { domain: [...colors.keys()], range: [...colors.values()] };
  const legend = legendFor(scale.domain);
  const recolor = ({ encoding, ...view }: Panel): Panel => ({
    ...view,
    encoding: encoding?.color?.scale ? { ...encoding, color: { ...encoding.color, scale, legend } } : encoding,
  });
  return rows.map((row) => row.map(recolor));
}

export interface ServicePanels<Row> {
  draw: (own: Row[]) => Chart;
  /** Side by side, or by default one above the other. */
  beside?: boolean;
  /** What to change in each panel, such as its height. */
  changes?: object;
  colors?: 'shared' | 'independent';
}

/** A panel for each service, with axes of its own: one service may be a hundred times the size of another. */
export function servicePanels<Row extends { service: Service }>(
  rows: readonly Row[],
  text: ChartText,
  { draw, beside = false, changes, colors }: ServicePanels<Row>,
): Chart {
  const services = byService(rows);
  const size = beside
    ? { width: panelWidth(services.length), height: 180 }
    : { height: services.length > 1 ? 130 : 190 };
  const panels = services.map((own) => panel(SERVICE_NAMES[own[0].service], draw(own), { ...size, ...changes }));
  return panelGrid(text, beside ? [panels] : panels.map((one) => [one]), colors);
}

/** The layers of one plot. */
export type Layers = Extract<Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number], { layer: unknown }>;

/** Several panels are lower than one alone. */
export const panelHeight = (panels: number) => (panels > 1 ? 150 : PLOT.height);

/** As `servicePanels`, for plots that are drawn layer by layer. One service alone gets no heading. */
export function serviceLayers<Item extends { service: Service }>(
  text: ChartText,
  items: readonly Item[],
  draw: (item: Item) => Layers,
): Chart {
  const several = items.length > 1;
  return defineChart(text, {
    spacing: 18,
    vconcat: items.map((item) => ({
      ...(several ? { title: { text: SERVICE_NAMES[item.service], fontSize: TYPE.label, offset: 6 } } : {}),
      width: PLOT.width,
      height: panelHeight(items.length),
      ...draw(item),
    })),
  });
}

export const SERVICE = { field: 'name', title: 'Service' } as const;

/** The rows with their service's name. */
export function named<Row extends { service: Service }>(rows: readonly Row[]): (Row & { name: string })[] {
  return rows.map((row) => ({ ...row, name: SERVICE_NAMES[row.service] }));
}

/** Gives the marks their service's colour, with no legend: the panel's heading names it. */
export function inServiceColor(chart: Chart, service: Service): Chart {
  const spec = partOf(chart) as { encoding: object };
  const color = { value: SERVICE_COLORS[SERVICE_NAMES[service]] };
  return { ...chart, part: undefined, spec: { ...spec, encoding: { ...spec.encoding, color } } };
}
