import type { Config } from 'vega-lite';
import { SERVICE_NAMES } from '../tlc/services.js';

/** Okabe and Ito's colours, which stay apart for colour-blind readers, strongest first. */
export const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#6b6f76', '#c9b800'];

export const COLORS = {
  main: '#0072b2',
  /** For the one thing that the reader should look at. */
  accent: '#d55e00',
  /** For baselines, references and context. */
  muted: '#9aa3ad',
  ink: '#1f2933',
  softInk: '#52606d',
} as const;

/** From little to much. It darkens evenly, and its lightest stands out from the paper. */
export const RAMP = ['#eef5d6', '#b9e0b9', '#6cc0c0', '#2f92bf', '#235aa4', '#122a68'];

/** Each service has one colour everywhere, by its name. */
export const SERVICE_COLORS: Record<string, string> = {
  [SERVICE_NAMES.yellow]: '#e69f00',
  [SERVICE_NAMES.green]: '#009e73',
  [SERVICE_NAMES.fhvhv]: '#0072b2',
};

/** The plot's size in pixels, without axes and legend. */
export const PLOT = { width: 560, height: 280 } as const;

/** The width of a whole chart. A phone shrinks it by two fifths, so it is narrow and its type is large. */
export const PAGE_WIDTH = PLOT.width + 60;

/** Sizes of type, in pixels. */
export const TYPE = { title: 18, label: 13 } as const;

/** Fonts of the same widths, so that a chart is laid out alike wherever it is drawn. */
const FONT = 'Arimo, Arial, Helvetica, Liberation Sans, sans-serif';

export const THEME: Config = {
  font: FONT,
  background: '#ffffff',
  padding: 10,
  view: { stroke: null, continuousWidth: PLOT.width, continuousHeight: PLOT.height },
  title: {
    anchor: 'start',
    frame: 'bounds',
    fontSize: TYPE.title,
    color: COLORS.ink,
    subtitleFontSize: TYPE.label,
    subtitleColor: COLORS.softInk,
    subtitlePadding: 6,
    subtitleLineHeight: 17,
    offset: 14,
  },
  axis: {
    labelFontSize: TYPE.label,
    labelColor: COLORS.softInk,
    labelLimit: 380,
    titleFontSize: TYPE.label,
    titleFontWeight: 'normal',
    titleColor: COLORS.ink,
    titlePadding: 8,
    gridColor: '#e9ecef',
    domainColor: '#c5ccd3',
    tickColor: '#c5ccd3',
  },
  axisX: { labelAngle: 0, labelFlush: false },
  legend: {
    labelFontSize: TYPE.label,
    labelColor: COLORS.ink,
    labelLimit: 260,
    titleFontSize: TYPE.label,
    titleFontWeight: 'normal',
    titleColor: COLORS.ink,
    titleLimit: 260,
  },
  header: { labelFontSize: TYPE.label, labelFontWeight: 'bold', labelColor: COLORS.ink, labelLimit: 320, title: null },
  // A description of every mark would double an SVG's size; the chart's alt text serves a screen reader better.
  mark: { color: COLORS.main, aria: false },
  text: { fontSize: TYPE.label - 0.5, color: COLORS.ink },
  line: { strokeWidth: 2 },
  range: { category: PALETTE, heatmap: { scheme: 'blues' }, ramp: { scheme: 'blues' } },
};
