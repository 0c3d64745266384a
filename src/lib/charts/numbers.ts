// One way to write all the numbers of a column or an axis, chosen from what they are and how large.
import { decimal, digitsFor, figure, isExtreme, money, percent } from '../core/format.js';
import type { NumberFormat, Reading } from '../trips/column-names.js';

export interface NumberStyle {
  format: NumberFormat | 'scientific';
  digits: number;
  millions?: boolean;
}

/** A name only suggests a format: a `rate` of 35 is no share, and a mean `count` is not whole. */
export function styleOf(suggested: NumberFormat, values: readonly (number | null)[]): NumberStyle {
  const known = values.filter((value): value is number => value !== null && Number.isFinite(value));
  const sizes = Float64Array.from(known, Math.abs).sort();
  const largest = sizes.at(-1) ?? 0;
  // Rounding errors beside real values must not set the digits.
  const telling = sizes.filter((size) => size > largest / 1e4);
  const typical = telling.at(telling.length >> 1) ?? 0;
  const isWhole = known.every(Number.isInteger);
  if (suggested === 'plain' && isWhole) return { format: 'plain', digits: 0 };
  if (isExtreme(largest)) return { format: 'scientific', digits: 2 };
  const millions = largest >= 1e7;
  // Sums of money have cents, so thousands that are all whole, as in `count(*) AS total`, are counts.
  if (suggested === 'money' && !(isWhole && largest >= 1000)) {
    return { format: 'money', millions, digits: typical >= 1000 ? 0 : Math.max(2, digitsFor(largest) - 1) };
  }
  if (suggested === 'percent' && largest <= 1.5) {
    return { format: 'percent', digits: Math.max(1, digitsFor(typical * 100) - 1) };
  }
  return { format: isWhole ? 'count' : 'decimal', millions, digits: isWhole ? 0 : digitsFor(typical) };
}

export function writeNumber(value: number | null, { format, digits }: NumberStyle): string {
  if (value === null || !Number.isFinite(value) || format === 'scientific') return figure(value);
  if (format === 'plain') return String(value);
  if (format === 'money') return money(value, digits);
  return format === 'percent' ? percent(value, digits) : decimal(value, digits);
}

/** `12.5 miles`, or `$3.00`. */
export function withUnit(text: string, unit: string): string {
  return unit === '' || unit === '$' ? text : `${text}${unit === '%' ? '' : ' '}${unit}`;
}

/** `Distance (miles)`. Dollars are on the numbers themselves. */
export function axisTitle({ label, unit }: Pick<Reading, 'label' | 'unit'>): string {
  return unit === '' || unit === '$' ? label : `${label} (${unit})`;
}
