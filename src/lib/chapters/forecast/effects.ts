// What weather and holidays do to pickups, like for like: against the same weekday and hour, four weeks either way.
import { sourceOf } from '../../charts/source-line.js';
import { LacksData } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { checkedOptions, NUMBER } from '../../core/kinds.js';
import type { Selection } from '../../lake/workspace.js';
import { mean } from '../../ml/validation/metrics.js';
import { dailySums, totalOf } from '../../models/forecast/counts.js';
import type { Setting } from '../../models/forecast/features.js';
import { departure, isOrdinary, ordinaryCounts, typicalSize } from '../../models/forecast/ordinary.js';
import { NAME_WEATHER } from '../../tlc/weather/weather.js';
import { groupsOf, ranked, sumOf } from '../../trips/groups.js';
import { type Estimate, resampleDays } from '../../trips/resample.js';
import { studyCounts } from './service.js';

/** A relative change in pickups, with its 95% interval. */
export interface Effect extends Estimate {
  name: string;
  /** The days or hours that it rests on. */
  cases: number;
  unit: 'day' | 'hour';
}

export interface Effects {
  service: string;
  effects: Effect[];
  /** The chart's source line, where it credits more than the trips. */
  source?: string;
}

/** An effect on fewer pickups than this would be mostly chance. */
const FEWEST_PICKUPS = 30;

/** The days around the great holidays are no fair match for any other. */
const isPlain = ({ calendar }: Setting, day: number) => isOrdinary(calendar[day]) && calendar[day].near?.closure !== 4;

export interface WeatherLimits {
  /** A day's rain from which it is heavy. Default 10. */
  heavyRainMm?: number;
  /** How far a high must be from those of the fortnights on each side, to be warm or cold for the season. Default 5. */
  degrees?: number;
}

/** Each kind of weather that came in eight weeks or more, against dry days or hours. Intervals resample weeks. */
export async function weatherEffects(trips: Selection, limits?: WeatherLimits): Promise<Effects> {
  const { heavyRainMm = 10, degrees = 5 } = checkedOptions('weatherEffects', limits, {
    heavyRainMm: NUMBER,
    degrees: NUMBER,
  });
  const workspace = await trips.resolve();
  const { publishers = [] } = workspace.context.weather;
  const source = publishers.length > 0 ? `${sourceOf(workspace)} · Weather: ${listOf(publishers)}` : undefined;
  return studyCounts('weather-effects', trips, { heavyRainMm, degrees }, (setting, { key }) => {
    const { counts, weather } = setting;
    if (!weather.some(Boolean)) throw new LacksData('These trips have no weather.', NAME_WEATHER);
    const hourly = totalOf(counts.series);
    const daily = dailySums(hourly, counts.slots);
    const effectOf = (
      name: string,
      unit: Effect['unit'],
      isCase: (at: number) => boolean,
      isControl: typeof isCase,
    ) => {
      const [values, slots] = unit === 'day' ? [daily, 1] : [hourly, counts.slots];
      const plain = (at: number) => isPlain(setting, Math.floor(at / slots));
      const usual = ordinaryCounts(values, slots, (at) => plain(at) && isControl(at), mean);
      const cases = [...values.keys()].filter((at) => plain(at) && isCase(at) && values[at] + usual[at] >= 0);
      const weeks = groupsOf(cases, (at) => Math.floor(at / slots / 7)).map((own) => ({
        actual: sumOf(own, (at) => values[at]),
        usual: sumOf(own, (at) => usual[at]),
      }));
      const estimate = resampleDays(weeks, (sums) => sums.actual / sums.usual - 1);
      const isSound = Number.isFinite(estimate.low) && sumOf(weeks, (week) => week.usual) >= FEWEST_PICKUPS;
      return isSound ? [{ name, unit, cases: cases.length, ...estimate }] : [];
    };
    const rain = weather.map((day) => (day && !(day.snow > 0) ? day.rain : NaN));
    const warmth = weather.map((own, day) => {
      const highs = weather.slice(Math.max(0, day - 14), day + 15).map((each) => each?.high ?? NaN);
      return rain[day] < 1 ? (own?.high ?? NaN) - mean(highs.filter(Number.isFinite)) : NaN;
    });
    const hourRain = (at: number) => weather[Math.floor(at / counts.slots)]?.hourRain[at % counts.slots] ?? NaN;
    const isDry = (day: number) => rain[day] < 1;
    const isMild = (day: number) => Math.abs(warmth[day]) < degrees;
    const effects = [
      ...effectOf(
        'Hours of rain',
        'hour',
        (at) => hourRain(at) >= 1,
        (at) => hourRain(at) === 0,
      ),
      ...effectOf('Days of light rain', 'day', (day) => rain[day] >= 1 && rain[day] < heavyRainMm, isDry),
      ...effectOf('Days of heavy rain', 'day', (day) => rain[day] >= heavyRainMm, isDry),
      ...effectOf('Days of snow', 'day', (day) => (weather[day]?.snow ?? 0) > 0, isDry),
      ...effectOf('Days cold for the season', 'day', (day) => warmth[day] <= -degrees, isMild),
      ...effectOf('Days warm for the season', 'day', (day) => warmth[day] >= degrees, isMild),
    ];
    if (effects.length > 0) return { service: String(key.service), effects, source };
    throw new LacksData('No kind of weather came in eight weeks of these trips.', 'Give a longer period.');
  });
}

/** Each holiday against ordinary days, quietest first. Its interval is how far those stray from one another. */
export function holidayEffects(trips: Selection): Promise<Effects> {
  return studyCounts('holiday-effects', trips, {}, (setting, { key }) => {
    const { counts, calendar } = setting;
    const daily = dailySums(totalOf(counts.series), counts.slots);
    const usual = ordinaryCounts(daily, 1, (day) => isPlain(setting, day), mean);
    const spread = typicalSize(daily.map((count, day) => (isPlain(setting, day) ? departure(count, usual[day]) : NaN)));
    const days = [...daily.keys()].filter((day) => calendar[day].near?.after === 0 && daily[day] + usual[day] >= 0);
    const effects = groupsOf(days, (day) => calendar[day].holiday).flatMap((own): Effect[] => {
      const [actual, expected] = [sumOf(own, (day) => daily[day]), sumOf(own, (day) => usual[day])];
      const changeAt = (deviations: number) =>
        Math.max(0, Math.sqrt(actual) + (deviations * spread) / 2) ** 2 / expected - 1;
      const [name = '', value, low, high] = [
        calendar[own[0]].holiday,
        actual / expected - 1,
        changeAt(-1.96),
        changeAt(1.96),
      ];
      return expected < FEWEST_PICKUPS ? [] : [{ name, unit: 'day', cases: own.length, value, low, high }];
    });
    if (effects.length > 0) return { service: String(key.service), effects: ranked(effects, ({ value }) => -value) };
    throw new LacksData('No holiday has enough trips in the weeks around it.', 'Give a longer period, or more trips.');
  });
}
