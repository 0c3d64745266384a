// How the chart builders describe a column, and turn that into Vega-Lite's encodings.
import { DAY_MS } from '../core/days.js';
import { textWidth } from './text-width.js';
import { PALETTE, PLOT, SERVICE_COLORS, TYPE } from './theme.js';

type FieldOf<Row> = Extract<keyof Row, string>;

/** d3-format's spelling of each unit: on an axis, and in a label or tooltip. */
const FORMATS = {
  count: { axis: ',~f', exact: ',.0f' },
  money: { axis: '$,~f', exact: '$,.2f' },
  percent: { axis: '~%', exact: '.1%' },
  decimal: { axis: ',~f', exact: ',.1f' },
  precise: { axis: ',~f', exact: ',.3f' },
  plain: { axis: 'd', exact: 'd' },
  scientific: { axis: '.2~e', exact: '.2~e' },
};

/** Turns an axis's `$2.5` into `$2.50`. */
const WHOLE_CENTS = "datum.label + (test(/[.][0-9]$/, datum.label) ? '0' : '')";

const BILLIONS = "datum.value ? replace(datum.label, 'G', 'B') : '0'";

/** The pixels of a legend's entry, without its text. */
const KEY_WIDTH = 26;

/** A column of numbers. */
export interface Measure<Row> {
  field: FieldOf<Row>;
  /** With its unit: "Distance (miles)". */
  title: string;
  /** Default `decimal`, with one digit; `precise` has three, and `percent` takes shares from 0 to 1. */
  format?: keyof typeof FORMATS;
  /** The decimals of a label or tooltip, if not the format's. */
  digits?: number;
  /** Writes the axis as `20M` and `1.5B`. */
  millions?: boolean;
  /** Default `zero`, which includes zero; `fit` spans the data alone. */
  scale?: 'zero' | 'fit' | 'log';
  domain?: [number, number];
  /** Values that other marks put on the same axis. */
  others?: readonly number[];
  /** The values to mark on the axis. */
  ticks?: number[];
  /** Words for the ticks, in place of their numbers. */
  words?: string[];
}

/** A column of labels. They appear in the order of the rows, unless `order` gives another. */
export interface Category<Row> {
  field: FieldOf<Row>;
  title: string;
  order?: readonly (string | number)[];
  /** True for steps along a scale, such as hours: a crowded axis may then leave some unlabelled. */
  steps?: boolean;
}

/** A column whose labels each get a colour. Services get their own without being told. */
export interface Series<Row> extends Category<Row> {
  colors?: Record<string, string>;
}

const DATES = {
  time: { timeUnit: 'utcyearmonthdatehoursminutesseconds', format: '%-d %b %Y, %H:%M' },
  day: { timeUnit: 'utcyearmonthdate', format: '%-d %b %Y' },
  month: { timeUnit: 'utcyearmonth', format: '%b %Y' },
} as const;

/** A column of times, days or months, as `2023-01-31T17:05:00Z`, `2023-01-31` or `2023-01`. */
export interface Dates<Row> {
  field: FieldOf<Row>;
  title: string;
  dates: keyof typeof DATES;
}

export function measureTip<Row>({ field, title, format = 'decimal', digits }: Measure<Row>) {
  const { exact } = FORMATS[format];
  const written = digits === undefined ? exact : exact.replace(/\d/, String(digits));
  return { field, type: 'quantitative' as const, title, format: written };
}

export function measureAxis<Row>(measure: Measure<Row>) {
  const { field, title, format = 'decimal', scale = 'zero', domain, ticks, words } = measure;
  const isWhole = format === 'plain' || (format === 'count' && measure.digits === 0);
  return {
    field,
    type: 'quantitative' as const,
    title,
    axis: {
      format: FORMATS[format].axis,
      ...(ticks ? { values: ticks } : { tickCount: 6, ...(isWhole && { tickMinStep: 1 }) }),
      ...(format === 'money' ? { labelExpr: WHOLE_CENTS } : {}),
      ...(measure.millions && { format: format === 'money' ? '$~s' : '~s', labelExpr: BILLIONS }),
      ...(words && { labelExpr: `${JSON.stringify(words)}[indexof(${JSON.stringify(ticks)}, datum.value)]` }),
    },
    scale: { ...(scale === 'log' ? { type: 'log' as const } : { zero: scale === 'zero' }), domain },
  };
}

export function categoryTip<Row>({ field, title }: Category<Row>) {
  return { field, type: 'nominal' as const, title };
}

export function categoryAxis<Row>(rows: readonly Row[], category: Category<Row>) {
  return { ...categoryTip(category), scale: { domain: labelsOf(rows, category) } };
}

/** Dates are read and written as UTC, so that the machine's time zone moves nothing. */
export function dateTip<Row>({ field, title, dates }: Dates<Row>) {
  return { field, type: 'temporal' as const, title, ...DATES[dates] };
}

export function dateAxis<Row>(rows: readonly Row[], dates: Dates<Row>) {
  const encoding = { ...dateTip(dates), format: undefined };
  const times = rows.map((row) => Date.parse(String(row[dates.field]))).sort((a, b) => a - b);
  const days = (times[times.length - 1] - times[0]) / DAY_MS;
  if (dates.dates === 'time' && days < 4) {
    const labelExpr = "utcFormat(datum.value, utchours(datum.value) + utcminutes(datum.value) ? '%H:%M' : '%-d %b')";
    return { ...encoding, axis: { labelExpr, tickCount: 6, labelOverlap: true } };
  }
  const byMonth = dates.dates === 'month' || days > 120;
  const step = Math.max(1, Math.ceil(days / (byMonth ? 30.4 : 1) / 7));
  const ticks = byMonth
    ? { interval: 'month' as const, step: [1, 2, 3, 6].find((months) => months >= step) ?? 12 }
    : Math.min(6, Math.max(1, Math.floor(days)));
  const written = byMonth ? (step > 6 ? '%Y' : '%b %Y') : DATES.day.format;
  return { ...encoding, axis: { format: written, tickCount: ticks, labelOverlap: true, labelSeparation: 8 } };
}

export function seriesColor<Row>(rows: readonly Row[], series: Series<Row>) {
  const domain = labelsOf(rows, series);
  const fixed = new Map(Object.entries({ ...SERVICE_COLORS, ...series.colors }));
  const range = domain.map((label, at) => fixed.get(String(label)) ?? PALETTE[at % PALETTE.length]);
  return { ...categoryTip(series), scale: { domain, range }, legend: legendFor(domain) };
}

/** A row of names above the plot, or several rows if they are long. One name alone tells nothing apart. */
export function legendFor(labels: readonly (string | number)[]) {
  if (labels.length < 2) return null;
  const fit = labels.reduce<number>((sum, label) => sum + widestOf([label]) + KEY_WIDTH, 0) <= PLOT.width - 60;
  const columns = fit ? 0 : Math.max(1, Math.floor((PLOT.width - 30) / (widestOf(labels) + KEY_WIDTH)));
  return { orient: 'top' as const, title: null, columns };
}

/** The pixels of the longest label. */
export function widestOf(labels: readonly (string | number)[]): number {
  return labels.reduce<number>((most, label) => Math.max(most, textWidth({ fontSize: TYPE.label }, label)), 0);
}

export function labelsOf<Row>(rows: readonly Row[], { field, order }: Category<Row>): (string | number)[] {
  const present = new Set(rows.map((row) => row[field] as string | number));
  return order ? order.filter((label) => present.has(label)) : [...present];
}

/** The rows as a chart's data, with only the columns that it draws. */
export function dataOf<Row>(rows: readonly Row[], ...used: ({ field: FieldOf<Row> } | undefined)[]) {
  const fields = used.flatMap((channel) => (channel ? [channel.field] : []));
  return { values: rows.map((row) => Object.fromEntries(fields.map((field) => [field, row[field]]))) };
}
