// Which holiday or weather fits a spell of unusual days. One that pushes the other way is not named.
import { count } from '../../core/format.js';
import { groupsOf, ranked, sumOf } from '../../trips/groups.js';
import type { Setting } from './features.js';
import { isOrdinary } from './ordinary.js';
import type { DayWeather } from './weather.js';

/** More, fewer, or as many at other hours. */
export type Direction = -1 | 0 | 1;

export type Spell = { day: number; score: number; direction: Direction }[];

const FESTIVE = ['Halloween', "New Year's Eve", "New Year's Day"];
/** A cause must lie on days that hold this share of a spell's departure. */
const SHARE = 0.2;

interface Condition {
  /** Bad enough to keep people at home, wherever the counts are from. */
  severe?: (weather: DayWeather) => boolean;
  /** Bad enough to matter, in whichever direction these counts answer to `like`. */
  marked: (weather: DayWeather) => boolean;
  like: (weather: DayWeather) => boolean;
  name: (weather: DayWeather) => string;
}

const CONDITIONS: Condition[] = [
  {
    severe: ({ snow, oldSnow }) => snow >= 50 || oldSnow >= 150,
    marked: ({ snow }) => snow >= 20,
    like: ({ snow }) => snow > 0,
    name: () => 'snow',
  },
  {
    severe: ({ rain, snow }) => rain >= 75 && !(snow >= 20),
    marked: ({ rain, snow }) => rain >= 15 && !(snow >= 20),
    like: ({ rain, snow }) => rain >= 5 && !(snow > 0),
    name: ({ rain }) => `rain (${count(rain)} mm)`,
  },
  {
    marked: ({ high }) => high <= -3,
    like: ({ high }) => high <= 2,
    name: ({ high }) => `cold (${count(high)} °C at most)`,
  },
  { marked: ({ high }) => high >= 34, like: ({ high }) => high >= 31, name: ({ high }) => `heat (${count(high)} °C)` },
];

/** The way in which some departures clearly lean, if they do. */
function leanOf(departures: number[]): number | undefined {
  const mean = sumOf(departures, Number) / departures.length;
  const variance = sumOf(departures, (each) => (each - mean) ** 2) / (departures.length - 1);
  return departures.length >= 5 && Math.abs(mean) > 2 * Math.sqrt(variance / departures.length)
    ? Math.sign(mean)
    : undefined;
}

/** @param departures Those of the spell's series, on every day. */
export function causesOf(days: Spell, departures: Float32Array, { calendar, weather }: Setting): string[] {
  const leanOn = (like: Condition['like']) =>
    leanOf(
      [...departures].filter((size, day) => {
        const then = weather[day];
        return (
          then && like(then) && !Number.isNaN(size) && isOrdinary(calendar[day]) && !days.some((own) => own.day === day)
        );
      }),
    );
  const found = days.flatMap(({ day, score, direction }) => {
    const [{ holiday, near, clockChange }, today] = [calendar[day], weather[day]];
    const occasion = holiday?.replace(' (observed)', '') ?? (near?.closure === 4 ? near.name : undefined);
    const names = [
      occasion !== undefined && (direction <= 0 || FESTIVE.includes(holiday ?? '')) && occasion,
      clockChange !== 0 && direction !== -clockChange && 'the change of the clocks',
      ...CONDITIONS.map(
        ({ severe, marked, like, name }) =>
          today !== undefined &&
          ((direction < 0 && severe?.(today) === true) || (marked(today) && leanOn(like) === direction)) &&
          name(today),
      ),
    ];
    return names.flatMap((name) => (name === false ? [] : { name, weight: score ** 2 }));
  });
  const weightOf = (own: typeof found) => sumOf(own, ({ weight }) => weight);
  const enough = SHARE * sumOf(days, ({ score }) => score ** 2);
  const causes = groupsOf(found, ({ name }) => name).filter((own) => weightOf(own) >= enough);
  return ranked(causes, weightOf)
    .slice(0, 2)
    .map(([{ name }]) => name);
}
