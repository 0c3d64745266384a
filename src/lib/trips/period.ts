import { InputError } from '../core/errors.js';

/** A year, a month or a day. */
export interface Period {
  /** `2023`, `2023-06` or `2023-06-15`. */
  text: string;
  /** Its first day, and the first day after it. */
  start: string;
  end: string;
}

const dayOf = (year: number, month: number, day: number) =>
  new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);

export function periodOf(given: unknown): Period {
  const written = typeof given === 'string' || typeof given === 'number' ? String(given).trim() : '';
  const parts = /^[12]\d{3}(-\d\d?){0,2}$/.test(written) ? written.split('-') : [];
  const text = parts.map((part) => part.padStart(2, '0')).join('-');
  const [year = 2000, month = 1, day = 1] = parts.map(Number) as (number | undefined)[];
  const start = dayOf(year, month, day);
  // The calendar reads 30 February as 2 March, so a date must come back as it was written.
  if (text === '' || !start.startsWith(text)) {
    const shown = given instanceof Date ? 'A Date' : `"${String(given)}"`;
    throw new InputError(`${shown} is not a year, a month or a day.`, 'Write it as "2023", "2023-06" or "2023-06-15".');
  }
  const more = (unit: number) => Number(parts.length === unit);
  return { text, start, end: dayOf(year + more(1), month + more(2), day + more(3)) };
}

/** SQL that holds for the pickups from the start of one period to the end of another. */
export function betweenSql(from?: string, to?: string): string {
  const bounds = [
    from && `pickup_at >= TIMESTAMP '${periodOf(from).start} 00:00:00'`,
    to && `pickup_at < TIMESTAMP '${periodOf(to).end} 00:00:00'`,
  ];
  return bounds.filter(Boolean).join(' AND ') || 'true';
}
