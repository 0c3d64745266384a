// Numbers as the report writes them, whatever the machine's locale. A missing value is a dash.

type Maybe = number | null | undefined;

const MISSING = '–';
const MINUS = '−';

function isKnown(value: Maybe): value is number {
  return value != null && Number.isFinite(value);
}

function signed(value: Maybe, digits: number, prefix = '', plus = ''): string {
  if (!isKnown(value)) return MISSING;
  const text = Math.abs(value).toLocaleString('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  const sign = /[1-9]/.test(text) ? (value < 0 ? MINUS : plus) : '';
  return sign + prefix + text;
}

/** `1,234.5` */
export function decimal(value: Maybe, digits = 1): string {
  return signed(value, digits);
}

/** `787,060` */
export function count(value: Maybe): string {
  return signed(value, 0);
}

/** `$14.55` */
export function money(value: Maybe, digits = 2): string {
  return signed(value, digits, '$');
}

/** `+$1.20` or `−$0.35` */
export function moneyChange(value: Maybe, digits = 2): string {
  return signed(value, digits, '$', '+');
}

/** A share from 0 to 1, as `12.3%`. */
export function percent(share: Maybe, digits = 1): string {
  return isKnown(share) ? `${signed(share * 100, digits)}%` : MISSING;
}

/** A relative change, as `+12.3%` or `−0.4%`. */
export function percentChange(change: Maybe, digits = 1): string {
  return isKnown(change) ? `${signed(change * 100, digits, '', '+')}%` : MISSING;
}

/** Sizes that are written with an exponent. */
export const isExtreme = (size: number) => size !== 0 && (Math.abs(size) < 1e-5 || Math.abs(size) >= 1e15);

/** Any number, to the digits that a reader wants: `787,060`, `3.14`, `0.00123`, `1.2e−9`. */
export function figure(value: Maybe): string {
  if (value === Infinity || value === -Infinity) return value < 0 ? `${MINUS}∞` : '∞';
  if (!isKnown(value)) return MISSING;
  if (isExtreme(value)) return Number(value.toPrecision(3)).toExponential().replace('+', '').replaceAll('-', MINUS);
  return signed(value, Math.max(2, digitsFor(value))).replace(/\.?0+$/, '');
}

/** The decimals that give a number of this size three significant digits. */
export function digitsFor(size: number): number {
  return size === 0 || !isKnown(size) ? 0 : Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(size)))));
}

/** A whole number that may well be a year, and so reads better with no comma. */
export const isYearLike = (value: number) => Number.isInteger(value) && value >= 1990 && value <= 2050;

/** `Pickup zone` of `pickup zone`. */
export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A label for the middle of a sentence. `JFK` and `R²` keep their capitals. */
export const inSentence = (label: string) => label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());

/** Text cut to a length, with an ellipsis if it was longer. */
export const shortened = (text: string, most: number) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** `18.2 MB`, in powers of 1,000. */
export function bytes(size: Maybe): string {
  if (!isKnown(size)) return MISSING;
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, size)) / 3));
  return `${decimal(size / 1000 ** power, power === 0 ? 0 : 1)} ${units[power]}`;
}

/** `1 trip`, `2,500 trips` */
export function plural(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** `a`, `a and b`, `a, b and c` */
export function listOf(items: readonly string[], word = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${word} ${items[items.length - 1]}`;
}

/** Names of the ISO weekdays: Monday is 1, at index 0. */
export const WEEKDAYS: readonly string[] = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** `08:00` */
export const clock = (hour: number) => `${String(hour).padStart(2, '0')}:00`;

/** `January 2023` of `2023-01`. */
export function monthName(month: string, length: 'long' | 'short' = 'long'): string {
  return new Date(month).toLocaleDateString('en-US', { month: length, year: 'numeric', timeZone: 'UTC' });
}
