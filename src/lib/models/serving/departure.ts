import { InputError } from '../../core/errors.js';
import { dateOf, dayOf } from '../features/calendar.js';

/** A time on New York's clocks. Either half may be missing. */
export interface Departure {
  /** Days since 1970. */
  day?: number;
  /** With its fraction. */
  hour?: number;
}

const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)?(?:(?:^|[T ]+)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(am|pm)?)?$/i;
const WITH_OFFSET = /^(.+\d\d:\d\d[\d:.]*?) ?(z|[+-]\d\d:?\d\d)$/i;

/** Reads `2025-01-15 08:30`, a date or a time alone, or `now`. A time with `Z` or an offset is converted to New York's. */
export function parseDeparture(text: string): Departure {
  const trimmed = text.trim();
  if (trimmed.toLowerCase() === 'now') return inNewYork(Date.now());
  const zoned = WITH_OFFSET.exec(trimmed);
  const { day, hour } = readClock(zoned?.[1] ?? trimmed) ?? {};
  if (zoned && day !== undefined && hour !== undefined) {
    const instant = Date.parse(`${dateOf(day)}T00:00${zoned[2].toUpperCase()}`) + Math.round(hour * 3_600_000);
    if (!Number.isNaN(instant)) return inNewYork(instant);
  } else if (!zoned && (day ?? hour) !== undefined) return { day, hour };
  throw new InputError(`"${text}" is not a time.`, 'Write it as "2025-01-15 08:30", "2025-01-15", "08:30" or "now".');
}

function readClock(text: string): Departure | undefined {
  const [, date, hours, minutes, seconds = '0', half] = (DATE_AND_TIME.exec(text) ?? []) as (string | undefined)[];
  const day = date === undefined ? undefined : dayOf(date);
  // The calendar reads 30 February as 2 March, so a date must come back as it was written.
  if (day !== undefined && (Number.isNaN(day) || dateOf(day) !== date)) return undefined;
  if (hours === undefined) return { day };
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hours);
  return { day, hour: (hour * 3600 + Number(minutes) * 60 + Number(seconds)) / 3600 };
}

function inNewYork(instant: number): Departure {
  // Sweden writes times as ISO 8601 does.
  return parseDeparture(new Date(instant).toLocaleString('sv-SE', { timeZone: 'America/New_York' }));
}
