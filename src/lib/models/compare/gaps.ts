// From each group's daily totals to one series: the logarithm of their ratio.

import { dateOf, dayOf, weekdayOf } from '../../core/days.js';
import { LacksData } from '../../core/errors.js';
import { groupsOf, sumOf } from '../../trips/groups.js';
import { type Gap, WEEK } from './days.js';

/** One group on one day. Its measure is `value / base`. */
export interface DayTotal {
  date: string;
  treated: boolean;
  value: number;
  base: number;
  /** Null where a table doesn't say. */
  trips: number | null;
}

export interface Totals {
  days: DayTotal[];
  /** True if a day with no row had a measure of zero. */
  isCount: boolean;
}

export interface GroupGap extends Gap {
  /** The logarithm for each group alone. Without a control, its is 0. */
  treated: number;
  control: number;
}

type Day = DayTotal & { day: number };

/** A day with under this share of its group's usual trips is a hole in the files, with a few strays in it. */
const STRAY_SHARE = 0.05;
/** The logarithm of fewer trips than this is biased. */
const FEWEST_TRIPS = 20;

const medianTrips = (rows: readonly { trips: number | null }[]) =>
  Float64Array.from(rows, ({ trips }) => trips ?? Infinity).sort()[rows.length >> 1];

/** The days on which the groups can be compared, in order, and the number of others that had any trips. */
export function gapsOf(
  { days, isCount }: Totals,
  at: number,
  hasControl: boolean,
): { gaps: GroupGap[]; daysLeftOut: number } {
  const rows = days.map((row) => ({ ...row, day: dayOf(row.date) })).sort((a, b) => a.day - b.day);
  const dates = [...new Set(rows.map(({ day }) => day))];
  if (dates.length > 0 && (at <= dates[0] || at > dates[dates.length - 1])) {
    throw new LacksData(
      `The data run from ${rows[0].date} to ${rows[rows.length - 1].date}, so they have no day ${at <= dates[0] ? 'before' : 'on or after'} ${dateOf(at)}.`,
      'Give a date within them, or data from both sides of it.',
    );
  }
  const groups = (hasControl ? [true, false] : [true]).map((treated) => {
    const own = rows.filter((row) => row.treated === treated);
    requireBothSides(own, at, treated);
    return wholeDays(own, isCount ? dates : [], at);
  });
  const shared = dates.filter((day) => groups.every((group) => group.has(day)));
  const before = shared.filter((day) => day < at).length;
  if (Math.min(before, shared.length - before) < 2 || shared.length < WEEK) {
    throw new LacksData(
      `The groups can be compared on ${before} days before ${dateOf(at)} and ${shared.length - before} from then on, which is too few.`,
      'Give more days, and groups that have trips on the same days.',
    );
  }
  const [treated, control = []] = logsOf(
    groups.map((group) => shared.flatMap((day) => group.get(day) ?? [])),
    at,
  );
  const gaps = shared.map((day, row) => {
    const other = control.at(row) ?? 0;
    return { day, treated: treated[row], control: other, gap: treated[row] - other };
  });
  return { gaps, daysLeftOut: dates.length - shared.length };
}

function requireBothSides(own: readonly Day[], at: number, treated: boolean): void {
  const [before, after] = [own.some(({ day }) => day < at), own.some(({ day }) => day >= at)];
  if (before && after) return;
  const when = before ? ` from ${dateOf(at)} on` : after ? ` before ${dateOf(at)}` : '';
  const remedy = treated
    ? 'Choose it by something that trips have on both sides of the date, such as their zones, and a measure that they have too.'
    : 'A trip that is treated is never in the control. Narrow the treated group, or give the control "none".';
  throw new LacksData(`The ${treated ? 'treated group' : 'control'} has nothing to measure${when}.`, remedy);
}

/** A group's days without its holes. Of `counted`, those on which a small group happened to have no trip are zeros. */
function wholeDays(own: readonly Day[], counted: readonly number[], at: number): Map<number, Day> {
  const known = new Set(own.map(({ day }) => day));
  const weekdays = new Set(own.map(({ day }) => weekdayOf(day)));
  const zeros = counted
    .filter((day) => !known.has(day) && weekdays.has(weekdayOf(day)))
    .map((day) => ({ ...own[0], day, value: 0, trips: 0 }));
  const kept = groupsOf([...own, ...zeros], ({ day }) => `${day >= at} ${weekdayOf(day)}`).flatMap((like) => {
    // Of the days that have any, since a hole may be longer than the rest.
    const usual = medianTrips(like.filter(({ trips }) => trips !== 0));
    return like.filter(({ trips }) => trips === null || !(usual >= FEWEST_TRIPS && trips < usual * STRAY_SHARE));
  });
  return new Map(kept.map((row) => [row.day, row]));
}

/**
 * Each group's logarithms. Where some days are thin, or zero or less, the logarithm is taken of a week or more, and
 * its days are spread about that along the tangent.
 */
function logsOf(groups: Day[][], at: number): number[][] {
  for (const length of [1, WEEK, 4 * WEEK, Infinity]) {
    const blocks = groups.map((group) =>
      groupsOf(group, ({ day }) => `${day >= at} ${Math.floor((day - at) / length)}`).map((days) => ({
        days,
        value: sumOf(days, ({ value }) => value),
        base: sumOf(days, ({ base }) => base),
        trips: sumOf(days, ({ trips }) => trips ?? Infinity),
      })),
    );
    if (blocks.flat().some(({ value, base }) => value <= 0 || base <= 0)) continue;
    if (length < Infinity && blocks.some((own) => medianTrips(own) < FEWEST_TRIPS)) continue;
    return blocks.map((own) =>
      own.flatMap(({ days, value, base }) =>
        days.map((day) => Math.log(value / base) + days.length * (day.value / value - day.base / base)),
      ),
    );
  }
  throw new LacksData(
    'The measure averages zero or less in a group, before or after the date, so it has no relative change.',
    'Measure something larger that holds it, such as `total` for a fee.',
  );
}
