// How the chart builders describe a column, and turn that into Vega-Lite's encodings.
import { PALETTE, SERVICE_COLORS } from './theme.js';

type FieldOf<Row> = Extract<keyof Row, string>;

/** d3-format's spelling of each unit: on an axis, and in a label or tooltip. */
const FORMATS = {
  count: { axis: ',~f', exact: ',.0f' },
  money: { axis: '$,~f', exact: '$,.2f' },
  percent: { axis: '~%', exact: '.1%' },
  decimal: { axis: ',~f', exact: ',.1f' },
  precise: { axis: ',~f', exact: ',.3f' },
};

/** Turns an axis's `$2.5` into `$2.50`. */
const WHOLE_CENTS = "datum.label + (test(/[.][0-9]$/, datum.label) ? '0' : '')";

/** A column of numbers. */
export interface Measure<Row> {
  field: FieldOf<Row>;
  /** With its unit: "Distance (miles)". */
  title: string;
  /** Default `decimal`, with one digit; `precise` has three, and `percent` takes shares from 0 to 1. */
  format?: keyof typeof FORMATS;
  /** Default `zero`, which includes zero; `fit` spans the data alone. */
  scale?: 'zero' | 'fit' | 'log';
  domain?: [number, number];
  /** The values to mark on the axis. */
  ticks?: number[];
}

/** A column of labels. They appear in the order of the rows, unless `order` gives another. */
export interface Category<Row> {
  field: FieldOf<Row>;
  title: string;
  order?: readonly (string | number)[];
}

/** A column whose labels each get a colour. Services get their own without being told. */
export interface Series<Row> extends Category<Row> {
  colors?: Record<string, string>;
}

/** A column of days or months, as `2023-01-31` or `2023-01`. */
export interface Dates<Row> {
  field: FieldOf<Row>;
  title: string;
  dates: 'day' | 'month';
}

export function measureTip<Row>({ field, title, format = 'decimal' }: Measure<Row>) {
  return { field, type: 'quantitative' as const, title, format: FORMATS[format].exact };
}

export function measureAxis<Row>({ field, title, format = 'decimal', scale = 'zero', domain, ticks }: Measure<Row>) {
  return {
    field,
    type: 'quantitative' as const,
    title,
    axis: {
      format: FORMATS[format].axis,
      ...(ticks ? { values: ticks } : { tickCount: 6 }),
      ...(format === 'money' ? { labelExpr: WHOLE_CENTS } : {}),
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
  const timeUnit = dates === 'day' ? ('utcyearmonthdate' as const) : ('utcyearmonth' as const);
  return { field, type: 'temporal' as const, title, timeUnit, format: dates === 'day' ? '%-d %b %Y' : '%b %Y' };
}

export function dateAxis<Row>(rows: readonly Row[], dates: Dates<Row>) {
  const { format, ...encoding } = dateTip(dates);
  const times = rows.map((row) => Date.parse(String(row[dates.field]))).sort((a, b) => a - b);
  const days = (times[times.length - 1] - times[0]) / 86_400_000;
  const byMonth = dates.dates === 'month' || days > 120;
  const step = Math.max(1, Math.ceil(days / (byMonth ? 30.4 : 1) / 7));
  const ticks = byMonth
    ? { interval: 'month' as const, step: [1, 2, 3, 6].find((months) => months >= step) ?? 12 }
    : Math.min(7, Math.max(1, days));
  return { ...encoding, axis: { format: byMonth ? '%b %Y' : format, tickCount: ticks, labelOverlap: true } };
}

export function seriesColor<Row>(rows: readonly Row[], series: Series<Row>) {
  const domain = labelsOf(rows, series);
  const fixed = new Map(Object.entries({ ...SERVICE_COLORS, ...series.colors }));
  const range = domain.map((label, at) => fixed.get(String(label)) ?? PALETTE[at % PALETTE.length]);
  const legend = { orient: 'top' as const, title: null, columns: domain.join('').length > 70 ? 3 : 0 };
  return { ...categoryTip(series), scale: { domain, range }, legend };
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
