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
