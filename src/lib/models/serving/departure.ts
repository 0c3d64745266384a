import { dateOf, dayOf, weekdayOf } from '../../core/days.js';
import { InputError } from '../../core/errors.js';
import { WEEKDAYS } from '../../core/format.js';

/** A time on New York's clocks. Either half may be missing. */
export interface Departure {
  /** Days since 1970. */
  day?: number;
  /** With its fraction. */
  hour?: number;
}

const DAY = String.raw`\d{4}-\d\d-\d\d|today|tonight|tomorrow|yesterday|(?:(?:this|next) )?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*`;
const DAY_FIRST = new RegExp(String.raw`^(?:on )?(?<date>${DAY})(?:(?:t|,? )(?:at )?(?<time>.+))?$`);
const TIME_FIRST = new RegExp(String.raw`^(?:at )?(?<time>.+?)(?:,? (?:on )?(?<date>${DAY}))?$`);
const CLOCK = /^(\d\d?)(?:[:.](\d\d)(?::(\d\d)(?:\.\d+)?)?)? ?(?:([ap])\.?m\.?)?$/;
const WITH_OFFSET = /^(\d{4}-.+\d\d:\d\d[\d:.]*?) ?(z|[+-]\d\d:?\d\d)$/;

const NAMED_MONTH = /(?:\b(\d\d?)(?:st|nd|rd|th)? ([a-z]{3,})|\b([a-z]{3,})\.? (\d\d?)(?:st|nd|rd|th)?),? (\d{4})\b/;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const DAYS_AHEAD = new Map(Object.entries({ yesterday: -1, today: 0, tonight: 0, tomorrow: 1 }));

/**
 * Reads `2025-01-15 08:30`, `Feb 12 2025 5pm`, `tomorrow 8am`, `friday 6pm`, `noon`, either half alone, or `now`. Days count from New
 * York's today, and a time with `Z` or an offset is converted to New York's.
 * @param now In milliseconds since 1970.
 */
export function parseDeparture(text: string, now = Date.now()): Departure {
  const plain = withPlainDate(text.trim().toLowerCase().replace(/\s+/g, ' '));
  if (plain === 'now') return inNewYork(now);
  const zoned = WITH_OFFSET.exec(plain);
  const { day, hour } = readDayAndTime(zoned?.[1] ?? plain, now) ?? {};
  if (zoned && day !== undefined && hour !== undefined) {
    const instant = Date.parse(`${dateOf(day)}T00:00${zoned[2].toUpperCase()}`) + Math.round(hour * 3_600_000);
    if (!Number.isNaN(instant)) return inNewYork(instant);
  } else if (!zoned && (day ?? hour) !== undefined) return { day, hour };
  throw new InputError(
    `"${text}" is not a time.`,
    'Write it as "2025-01-15 08:30", "tomorrow 8am", "friday 6pm", "2025-01-15", "08:30" or "now".',
  );
}

/** True of a time whose day depends on when it is said. */
export function isRelative(text: string): boolean {
  return /now|to(day|night|morrow)|yesterday|mon|tue|wed|thu|fri|sat|sun|midnight/i.test(text);
}

/** A time of day with no day, as the next such time: `tomorrow 09:00`. Any other is left as it is. */
export function nextSuchTime(text: string, now = Date.now()): string {
  const { day, hour } = parseDeparture(text, now);
  if (day !== undefined || hour === undefined) return text;
  const clock = new Date(Math.round(hour * 3_600_000)).toISOString().slice(11, 16);
  return `${hour > inNewYork(now).hour ? 'today' : 'tomorrow'} ${clock}`;
}

/** True if what was asked for is a time to come, by its words, and yet the departure for it is over a minute ago. */
export function isMissed(asked: string, departure: Required<Departure>, now = Date.now()): boolean {
  if (!isRelative(asked) || /\d{4}|yesterday|now/i.test(asked)) return false;
  const [{ day, hour }, present] = [parseDeparture(asked, now), inNewYork(now)];
  const hoursAgo = (present.day - departure.day) * 24 + present.hour - departure.hour;
  return day !== undefined && hour !== undefined && hoursAgo > 1 / 60;
}

/** Rewrites `feb 12, 2025` and `12th february 2025` as `2025-02-12`. */
function withPlainDate(text: string): string {
  return text.replace(NAMED_MONTH, (all, ...parts: (string | undefined)[]) => {
    const [day = '', name = '', year = ''] = [parts[0] ?? parts[3], parts[1] ?? parts[2], parts[4]];
    const month = 1 + MONTHS.findIndex((each) => each.startsWith(name));
    return month === 0 ? all : `${year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  });
}

function readDayAndTime(text: string, now: number): Departure | undefined {
  const found = DAY_FIRST.exec(text) ?? TIME_FIRST.exec(text);
  const [date, time] = [found?.groups?.date, found?.groups?.time];
  const hour = time === undefined ? undefined : readHour(time, date === 'tonight');
  const day = date === undefined ? undefined : readDay(date, hour, now);
  if (Number.isNaN(hour) || Number.isNaN(day) || (date === 'tonight' && hour === undefined)) return undefined;
  if (hour === undefined || hour < 24) return { day, hour };
  return { day: day === undefined ? day : day + 1, hour: hour - 24 };
}

/** A day's midnight is its end, and tonight's small hours come after that. NaN if no clock shows it. */
function readHour(text: string, tonight: boolean): number {
  if (/^(12 ?)?(noon|midday)$/.test(text)) return 12;
  if (/^(12 ?)?midnight$/.test(text)) return 24;
  const [, hours, minutes, seconds = '0', half] = (CLOCK.exec(text) ?? []) as (string | undefined)[];
  const [whole, part] = [Number(hours), Number(minutes ?? 0) * 60 + Number(seconds)];
  if ((minutes ?? half) === undefined && !tonight) return NaN;
  if (whole > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  let hour = half ? (whole % 12) + (half === 'p' ? 12 : 0) : whole;
  if (tonight && !half && hour >= 5 && hour <= 12) hour += 12;
  else if (tonight && hour < 12) hour += 24;
  return (hour * 3600 + part) / 3600;
}

/** A weekday is the next such day: today, unless the hour has passed or "next" is said. NaN if there is no such day. */
function readDay(text: string, hour: number | undefined, now: number): number {
  if (/^\d/.test(text)) {
    const day = dayOf(text);
    // The calendar reads 30 February as 2 March, so a date must come back as it was written.
    return !Number.isNaN(day) && dateOf(day) === text ? day : NaN;
  }
  const today = inNewYork(now);
  const ahead = DAYS_AHEAD.get(text);
  if (ahead !== undefined) return today.day + ahead;
  const name = text.replace(/^\w+ /, '');
  const weekday = 1 + WEEKDAYS.findIndex((each) => each.toLowerCase().startsWith(name));
  const first = today.day + Number(text.startsWith('next') || (hour ?? 24) < Math.floor(today.hour * 60) / 60);
  return weekday === 0 ? NaN : first + ((weekday - weekdayOf(first) + 7) % 7);
}

function inNewYork(instant: number): Required<Departure> {
  // Sweden writes times as ISO 8601 does.
  const [date, time] = new Date(instant).toLocaleString('sv-SE', { timeZone: 'America/New_York' }).split(' ');
  return { day: dayOf(date), hour: readHour(time, false) };
}
