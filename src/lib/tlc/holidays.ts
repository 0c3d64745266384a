// The days on which New York keeps other hours, from rules.

import { dateOf, DAY_MS, weekdayOf } from '../core/days.js';

export interface Holiday {
  /** `2023-07-04` */
  day: string;
  /** The same every year. The weekday that stands in for a holiday at a weekend is `Independence Day (observed)`. */
  name: string;
  /** `federal` for a federal holiday and for the weekday that stands in for one. */
  kind: 'federal' | 'other';
}

/** The day on which it falls in a year. */
type Rule = (year: number) => number;

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [7, 1, 4, 6];

function on(month: number, day: number): Rule {
  return (year) => Date.UTC(year, month - 1, day) / DAY_MS;
}

/** The first such weekday on or after a date: a month's third Monday is the first from the 15th. */
function firstFrom(weekday: number, date: Rule): Rule {
  return (year) => date(year) + ((weekday - weekdayOf(date(year)) + 7) % 7);
}

function after(days: number, rule: Rule): Rule {
  return (year) => rule(year) + days;
}

/** The Sunday after the full moon of the Gregorian tables. */
function easter(year: number): number {
  const [cycle, century] = [year % 19, Math.floor(year / 100)];
  const age = (19 * cycle + 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = age === 29 || (age === 28 && cycle > 10) ? age - 1 : age;
  return firstFrom(SUNDAY, after(fullMoon + 1, on(3, 21)))(year);
}

let hebrewDate: Intl.DateTimeFormat | undefined;

/** The first of Tishri, a month of 30 days in which 4 or 5 October always falls. */
function roshHashanah(year: number): number {
  hebrewDate ??= new Intl.DateTimeFormat('en-US-u-ca-hebrew', { month: 'long', day: 'numeric', timeZone: 'UTC' });
  const [fourth, fifth] = [on(10, 4)(year), on(10, 5)(year)];
  const day = hebrewDate.format(fifth * DAY_MS).includes('Tishri') ? fifth : fourth;
  return day + 1 - Number(/\d+/.exec(hebrewDate.format(day * DAY_MS))?.[0]);
}

const thanksgiving = firstFrom(THURSDAY, on(11, 22));

const FEDERAL: [name: string, rule: Rule, since?: number][] = [
  ["New Year's Day", on(1, 1)],
  ['Martin Luther King Day', firstFrom(MONDAY, on(1, 15)), 1986],
  ["Presidents' Day", firstFrom(MONDAY, on(2, 15))],
  ['Memorial Day', firstFrom(MONDAY, on(5, 25))],
  ['Juneteenth', on(6, 19), 2021],
  ['Independence Day', on(7, 4)],
  ['Labor Day', firstFrom(MONDAY, on(9, 1))],
  ['Columbus Day', firstFrom(MONDAY, on(10, 8))],
  ['Veterans Day', on(11, 11)],
  ['Thanksgiving', thanksgiving],
  ['Christmas Day', on(12, 25)],
];

const OTHER: [name: string, rule: Rule][] = [
  ['Good Friday', after(-2, easter)],
  ['Easter', easter],
  ['Rosh Hashanah', roshHashanah],
  ['Yom Kippur', after(9, roshHashanah)],
  ['Halloween', on(10, 31)],
  ['Day after Thanksgiving', after(1, thanksgiving)],
  ['Christmas Eve', on(12, 24)],
  ["New Year's Eve", on(12, 31)],
];

/**
 * The holidays from one day to another, both included, in order and one a day at most. An eve that stands in for
 * its holiday keeps its own name, and is federal.
 */
export function holidaysBetween(from: string, to: string): Holiday[] {
  const found = new Map<string, Holiday>();
  // New Year's Day may be observed in the year before.
  for (let year = parseInt(from); year <= parseInt(to) + 1; year++) {
    for (const [name, rule] of OTHER) found.set(dateOf(rule(year)), { day: dateOf(rule(year)), name, kind: 'other' });
    for (const [name, rule] of FEDERAL.filter(([, , since = year]) => year >= since)) {
      const own = rule(year);
      const day = dateOf(own + Number(weekdayOf(own) === SUNDAY) - Number(weekdayOf(own) === SATURDAY));
      found.set(day, { day, name: found.get(day)?.name ?? `${name} (observed)`, kind: 'federal' });
      found.set(dateOf(own), { day: dateOf(own), name, kind: 'federal' });
    }
  }
  return [...found.values()].filter(({ day }) => day >= from && day <= to).sort((a, b) => (a.day < b.day ? -1 : 1));
}
