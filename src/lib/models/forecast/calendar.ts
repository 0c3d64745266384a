// What is known of a day in advance: its weekday, the holiday near it, and the days of earlier years that were like it.
import { dateOf, dayOf, weekdayOf } from '../../core/days.js';
import { type Holiday, holidaysBetween } from '../../tlc/holidays.js';

export interface CalendarDay {
  /** 0 for Monday. */
  weekday: number;
  holiday?: string;
  /** How much of the city shuts, from 0 on an ordinary day to 4 on Christmas Day. */
  closure: number;
  /** The nearest holiday, if it is within three days, and the days since it. */
  near?: { name: string; closure: number; after: number };
  /** The hours that the day gains when the clocks change. */
  clockChange: -1 | 0 | 1;
  /** For a day near a holiday, days of earlier years. `usualOf` is the day whose usual counts to hold one against. */
  precedents: { day: number; usualOf: number; weight: number }[];
}

const REACH = 3;
const YEARS = 3;
/** These run alike whatever their weekday. */
const OWN_PATTERN = ["New Year's Eve", "New Year's Day", 'Independence Day', 'Christmas Eve', 'Christmas Day'];
const MOST_SHUT = ["New Year's Day", 'Memorial Day', 'Independence Day', 'Labor Day', 'Thanksgiving', 'Christmas Day'];

const plainName = (name: string) => name.replace(' (observed)', '');

/** By the rule that has held since 2007. */
function clockChangeOn(day: number): CalendarDay['clockChange'] {
  const date = dateOf(day).slice(5);
  if (weekdayOf(day) !== 7) return 0;
  return date >= '03-08' && date <= '03-14' ? -1 : date >= '11-01' && date <= '11-07' ? 1 : 0;
}

/** How many times a step's wall-clock time comes round on its day. Steps of over an hour are taken as they are. */
export function repeatsOf({ clockChange }: CalendarDay, slot: number, slots: number): number {
  const hour = Math.floor((24 * slot) / slots);
  return slots >= 24 && hour === (clockChange > 0 ? 1 : 2) ? 1 + clockChange : 1;
}

function closureOf(day: number, holiday?: Holiday): number {
  if (holiday && MOST_SHUT.includes(plainName(holiday.name))) return 4;
  if (holiday?.name === 'Day after Thanksgiving' || dateOf(day).slice(5) >= '12-24') return 3;
  return holiday ? 1 + Number(holiday.kind === 'federal') : 0;
}

/** The days from `firstDay` on. Outside New York, they have only their weekdays. */
export function calendarOf(firstDay: number, days: number, newYork: boolean): CalendarDay[] {
  const listed = newYork ? holidaysBetween(dateOf(firstDay - REACH), dateOf(firstDay + days + REACH)) : [];
  const holidays = new Map(listed.map((holiday) => [dayOf(holiday.day) - firstDay, holiday]));
  const proper = [...holidays].filter(([, { name }]) => name === plainName(name));
  /** Days of one kind answer to a holiday alike. */
  const kindOf = (day: number) => {
    const [weekday, name = ''] = [weekdayOf(firstDay + day), holidays.get(day)?.name];
    if (OWN_PATTERN.includes(name)) return name;
    return weekday >= 6 ? weekday : OWN_PATTERN.includes(plainName(name)) ? 'day off' : plainName(name);
  };
  const precedentsOf = (day: number, { name, after }: NonNullable<CalendarDay['near']>) =>
    proper.flatMap(([then, holiday]) => {
      const years = Math.round((day - then) / 365);
      if (holiday.name !== name || years < 1 || years > YEARS) return [];
      return [-3, -2, -1, 0, 1, 2, 3].flatMap((shift) => {
        const other = then + after + shift;
        if (other < 0 || kindOf(other) !== kindOf(day)) return [];
        const toWeekday = OWN_PATTERN.includes(String(kindOf(day))) ? ((day - other + 3) % 7) - 3 : 0;
        const likeness = (day - other) % 7 === 0 || kindOf(day) !== '' ? 1 : 0.5;
        const weight = likeness * 0.7 ** (years - 1) * (typeof kindOf(day) === 'number' ? 0.7 : 0.3) ** Math.abs(shift);
        return [{ day: other, usualOf: other + toWeekday, weight }];
      });
    });
  return Array.from({ length: days }, (_, day) => {
    const nearest = proper.filter(([at]) => Math.abs(day - at) <= REACH);
    const found = nearest.sort(([a], [b]) => Math.abs(day - a) - Math.abs(day - b)).at(0);
    const near = found && {
      name: found[1].name,
      closure: closureOf(firstDay + found[0], found[1]),
      after: day - found[0],
    };
    return {
      weekday: weekdayOf(firstDay + day) - 1,
      holiday: holidays.get(day)?.name,
      closure: newYork ? closureOf(firstDay + day, holidays.get(day)) : 0,
      near,
      clockChange: newYork ? clockChangeOn(firstDay + day) : 0,
      precedents: near ? precedentsOf(day, near) : [],
    };
  });
}
