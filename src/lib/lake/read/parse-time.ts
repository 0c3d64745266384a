import type { DateOrder } from '../options.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** A time of day at the end of the text, with any zone after it. The zone is ignored: the records are wall clock. */
const CLOCK =
  /(?:t|,? (?:at )?|_)(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.? ?m\.?)? ?(?:z|utc|gmt|e[sd]?t)? ?(?:[+-]\d\d(?::?\d\d)?)?$/;

/** Days from the start of a spreadsheet's calendar to 1970. */
const SPREADSHEET_EPOCH = 25569;

const LONGEST = 80;

/**
 * A date and time as people write it, in microseconds since 1970. Null if the text is none.
 * @param order Settles only what the text leaves open, such as 03/04/2023. Without it such a date is null.
 */
export function parseTime(text: string, order: DateOrder | undefined): number | null {
  const plain = text.replace(/\s+/g, ' ').trim().toLowerCase();
  if (plain.length > LONGEST) return null;
  const compact = /^([12]\d{3})([01]\d)([0-3]\d)(?:[t ]?([0-2]\d)([0-5]\d)([0-5]\d)?z?)?$/.exec(plain);
  if (compact && plain.length !== 10) return instant(compact.slice(1).map((part) => Number(part || 0)));
  if (/^\d+([.,]\d+)?(e\+?\d+)?$/.test(plain)) return fromCount(Number(plain.replace(',', '.')));

  const clock = CLOCK.exec(plain);
  const date = parseDate(plain.slice(0, clock?.index), order);
  if (date === null) return null;
  if (clock === null) return instant([...date, 0, 0, 0]);
  const [, hours, minutes, seconds = '0', fraction = '', half = ''] = clock;
  if (half && Number(hours) > 12) return null;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const whole = instant([...date, hour, Number(minutes), Number(seconds)]);
  return whole === null ? null : whole + Number(fraction.padEnd(6, '0').slice(0, 6));
}

/** Year, month and day. */
function parseDate(text: string, order: DateOrder | undefined): number[] | null {
  const parts = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b/g, '')
    .split(/[-/.,' ]+/)
    .filter(Boolean);
  if (parts.length !== 3) return null;
  const named = parts.findIndex((part) => /^[a-z]+$/.test(part));
  const [first, second, third] = parts.map((part, at) => {
    if (at === named) return MONTHS.indexOf(part.slice(0, 3)) + 1;
    return /^\d{1,4}$/.test(part) ? Number(part) : NaN;
  });
  if (/^\d{4}$/.test(parts[0])) return [first, second, third];
  const year = parts[2].length === 2 ? 2000 + third : third;
  let dayFirst: boolean;
  if (named >= 0) dayFirst = named === 1;
  else if (first > 12 || second > 12 || first === second) dayFirst = first > 12;
  else if (order === undefined) return null;
  else dayFirst = order === 'dmy';
  return dayFirst ? [year, second, first] : [year, first, second];
}

function instant([year, month, day, hour, minute, second]: number[]): number | null {
  const midnight = new Date(Date.UTC(2000, month - 1, day)).setUTCFullYear(year);
  const date = new Date(midnight);
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day || hour > 23 || minute > 59 || second > 59)
    return null;
  return midnight * 1e3 + ((hour * 60 + minute) * 60 + second) * 1e6;
}

/** A spreadsheet's day number, or seconds, milli-, micro- or nanoseconds since 1970: only one gives a year of taxis. */
function fromCount(count: number): number | null {
  const readings = [
    Math.round((count - SPREADSHEET_EPOCH) * 86400) * 1e6,
    count * 1e6,
    count * 1e3,
    count,
    count / 1e3,
  ];
  const found = readings.find((time) => time >= Date.UTC(2000, 0) * 1e3 && time < Date.UTC(2100, 0) * 1e3);
  return found === undefined ? null : Math.round(found);
}
