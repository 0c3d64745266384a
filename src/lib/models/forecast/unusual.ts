// The days and places that were least like an ordinary week.
import { dateOf } from '../../core/days.js';
import { listOf } from '../../core/format.js';
import { wholeFrom } from '../../core/kinds.js';
import type { DataTable } from '../../trips/data-table.js';
import { ranked, sumOf } from '../../trips/groups.js';
import { causesOf, type Direction, type Spell } from './causes.js';
import { dailySums, totalOf } from './counts.js';
import { type Days, daysOfSeries, daysOfWhole, UNUSUAL } from './departures.js';
import type { Group } from './group.js';
import { isOrdinary } from './ordinary.js';
import { type CountOptions, type CountSource, openSource, type Source, tableOf, tooFewDays } from './source.js';

export interface UnusualOptions extends CountOptions {
  /** The most spells of the whole, and the most of single series. Default 10. */
  most?: number;
}

/** A row of the result. */
export type UnusualSpell = Record<'from' | 'to', string> &
  Record<'days' | 'actual' | 'expected' | 'score', number> &
  Record<'place' | 'cause', string | null> & { service?: string; change: number | null };

/** A day's sum has a direction from this many deviations. */
const CLEAR = 1;
/** A day beside an unusual one joins its spell if its sum departs this much as far. */
const FRINGE = 0.5;
const COLUMNS = ['place', 'from', 'to', 'days', 'actual', 'expected', 'change', 'score', 'cause'];

/**
 * Finds the spells (runs of days) that depart from the same weekdays around them: first of the whole, whose `place` is
 * null, and then of single zones or series, beyond what the whole did. Each kind is ranked by `score`.
 */
export async function unusualDays(from: CountSource, options?: UnusualOptions): Promise<DataTable> {
  const [source, { most = 10 }] = await openSource('unusualDays', from, options, { most: wholeFrom(1) });
  const results = await source.study({ most }, (group) => ({
    key: group.key,
    rows: spellsOfGroup(source, group, most),
  }));
  return tableOf(
    results.flatMap(({ rows }) => rows),
    [...Object.keys(results[0].key), ...COLUMNS],
  );
}

/** Runs of unusual days. One ends where the counts turn from clearly high to clearly low, or back. */
function spellsIn({ scores, departures }: Days, least: number): Spell[] {
  const spells: Spell[] = [];
  scores.forEach((score, day) => {
    const last = spells.at(-1);
    const direction = (Math.abs(departures[day]) >= CLEAR ? Math.sign(departures[day]) : 0) as Direction;
    if (!(score >= least || Math.abs(departures[day]) >= FRINGE * least)) return;
    const goesOn = last?.at(-1)?.day === day - 1 && last.every((earlier) => earlier.direction * direction >= 0);
    if (goesOn) last.push({ day, score, direction });
    else spells.push([{ day, score, direction }]);
  });
  return spells.filter((spell) => spell.some(({ score }) => score >= least));
}

function spellsOfGroup(source: Source, group: Group, most: number) {
  const { series, slots, firstDay } = group.counts;
  const setting = source.settingOf(group);
  const serves = (day: number) => isOrdinary(setting.calendar[day]);
  const whole = daysOfWhole(totalOf(series), slots, serves);
  if (whole.scores.filter((score) => score >= 0).length < 14)
    throw tooFewDays(group, 'The search for unusual days', 'five weeks');
  const places = (series.length > 1 ? series : []).map((values, at) => ({
    place: group.series[at].name,
    days: daysOfSeries(dailySums(values, slots), whole, serves),
  }));

  const rowsOf = (all: { place: string | null; days: Days }[], least: number) => {
    const scoreOf = (spell: Spell) => Math.hypot(...spell.map(({ score }) => score));
    const spells = all.flatMap((own) => spellsIn(own.days, least).map((spell) => ({ ...own, spell })));
    return ranked(spells, ({ spell }) => scoreOf(spell))
      .slice(0, most)
      .map(({ place, days, spell }) => {
        const [actual, expected] = [days.actual, days.expected].map((values) => sumOf(spell, ({ day }) => values[day]));
        const start = firstDay + spell[0].day;
        return {
          ...group.key,
          place,
          from: dateOf(start),
          to: dateOf(start + spell.length - 1),
          days: spell.length,
          actual,
          expected,
          change: expected >= 1 ? actual / expected - 1 : null,
          score: scoreOf(spell),
          cause: listOf(causesOf(spell, days.departures, setting)) || null,
        };
      });
  };
  return [...rowsOf([{ place: null, days: whole }], UNUSUAL.whole), ...rowsOf(places, UNUSUAL.series)];
}
