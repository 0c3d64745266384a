// The days and places that were least like an ordinary week.
import { listOf } from '../../core/format.js';
import { wholeFrom } from '../../core/kinds.js';
import type { DataTable } from '../../trips/data-table.js';
import { ranked, sumOf } from '../../trips/groups.js';
import { causesOf, type Direction, type Spell } from './causes.js';
import { dailySums, dayText, quantile, totalOf } from './counts.js';
import type { Group } from './group.js';
import { departure, isOrdinary, ordinaryCounts, typicalSize } from './ordinary.js';
import { type CountOptions, type CountSource, openSource, type Source, tableOf, tooFewDays } from './source.js';

export interface UnusualOptions extends CountOptions {
  /** The most spells of the whole, and the most of single series. Default 10. */
  most?: number;
}

/** A row of the result. */
export type UnusualSpell = Record<'from' | 'to', string> &
  Record<'days' | 'actual' | 'expected' | 'score', number> &
  Record<'place' | 'cause', string | null> & { service?: string; change: number | null };

/** The deviations at which a day is unusual. There are many series, and so more chances of a fluke. */
const UNUSUAL = { whole: 4, series: 6 };
/** A day's sum has a direction from this many deviations. */
const CLEAR = 2;
const COLUMNS = ['place', 'from', 'to', 'days', 'actual', 'expected', 'change', 'score', 'cause'];

/** One series, or the whole, day by day. Departures and scores are in typical deviations. */
interface Days {
  actual: Float32Array;
  expected: Float32Array;
  departures: Float32Array;
  scores: Float32Array;
}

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

function daysOf(actual: Float32Array, expected: Float32Array): Days {
  const raw = actual.map((count, day) => departure(count, expected[day]));
  const size = typicalSize(raw);
  const departures = raw.map((each) => each / size);
  return { actual, expected, departures, scores: departures.map(Math.abs) };
}

/** A day of the whole is also unusual if its steps are twice as far off as on most days, whatever their sum. */
function daysOfWhole(total: Float32Array, slots: number, serves: (day: number) => boolean): Days {
  const usual = ordinaryCounts(total, slots, (step) => serves(Math.floor(step / slots)));
  // A day is judged on the steps of it that are known.
  const over = (valueAt: (step: number) => number) =>
    dailySums(
      total.map((count, step) => (count + usual[step] >= 0 ? valueAt(step) : 0)),
      slots,
    );
  const known = over(() => 1).map((steps) => (2 * steps > slots ? steps : NaN));
  const sumsOf = (values: Float32Array) => over((step) => values[step]).map((sum, day) => (known[day] > 0 ? sum : NaN));
  const actual = sumsOf(total);
  // The middle of thin counts falls short of their mean, so a whole day is held against whole days.
  const ofDays = ordinaryCounts(dailySums(total, slots), 1, serves);
  const days = daysOf(
    actual,
    sumsOf(usual).map((sum, day) => (known[day] === slots && ofDays[day] >= 0 ? ofDays[day] : sum)),
  );
  if (slots < 12) return days;
  const distances = over((step) => departure(total[step], usual[step]) ** 2).map((sum, day) =>
    Math.sqrt(sum / known[day]),
  );
  const typical = Math.max(
    1,
    quantile(
      distances.filter((distance) => distance >= 0),
      0.5,
    ),
  );
  const scores = days.scores.map((score, day) => Math.max(score, (UNUSUAL.whole * distances[day]) / (2 * typical)));
  return { ...days, scores };
}

/** Runs of unusual days. One ends where the counts turn from clearly high to clearly low, or back. */
function spellsIn({ scores, departures }: Days, least: number): Spell[] {
  const spells: Spell[] = [];
  scores.forEach((score, day) => {
    const last = spells.at(-1);
    const direction = (Math.abs(departures[day]) >= CLEAR ? Math.sign(departures[day]) : 0) as Direction;
    if (!(score >= least)) return;
    const goesOn = last?.at(-1)?.day === day - 1 && last.every((earlier) => earlier.direction * direction >= 0);
    if (goesOn) last.push({ day, score, direction });
    else spells.push([{ day, score, direction }]);
  });
  return spells;
}

function spellsOfGroup(source: Source, group: Group, most: number) {
  const { series, slots, firstDay } = group.counts;
  const setting = source.settingOf(group);
  const serves = (day: number) => isOrdinary(setting.calendar[day]);
  const whole = daysOfWhole(totalOf(series), slots, serves);
  if (whole.scores.filter((score) => score >= 0).length < 14)
    throw tooFewDays(group, 'The search for unusual days', 'five weeks');
  const places = (series.length > 1 ? series : []).map((values, at) => {
    const actual = dailySums(values, slots);
    const usual = ordinaryCounts(actual, 1, serves);
    // Against the rest of the whole, so that neither a holiday nor one series' own surge shows in every series.
    const expected = usual.map((count, day) => {
      const rest = (whole.actual[day] - actual[day] + 1) / (Math.max(0, whole.expected[day] - count) + 1);
      const followed = count * (rest >= 0 ? rest : 1);
      // A series that only kept its usual count, while the rest moved, did nothing unusual.
      return Math.min(Math.max(actual[day], Math.min(count, followed)), Math.max(count, followed));
    });
    const size = typicalSize(actual.map((count, day) => departure(count, usual[day])));
    const departures = actual.map((count, day) => departure(count, expected[day]) / size);
    return { place: group.series[at].name, days: { actual, expected, departures, scores: departures.map(Math.abs) } };
  });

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
          from: dayText(start),
          to: dayText(start + spell.length - 1),
          days: spell.length,
          actual,
          expected,
          change: expected > 0 ? actual / expected - 1 : null,
          score: scoreOf(spell),
          cause: listOf(causesOf(spell, days.departures, setting)) || null,
        };
      });
  };
  return [...rowsOf([{ place: null, days: whole }], UNUSUAL.whole), ...rowsOf(places, UNUSUAL.series)];
}
