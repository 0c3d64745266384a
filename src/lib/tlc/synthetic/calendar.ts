// When synthetic trips start. Times are those of `clock.ts`.
import { randomNormal, seededRandom } from '../../core/random.js';
import { holidaysBetween } from '../holidays.js';
import { HOUR, monthStart, wallClock, YEAR } from './clock.js';
import { positionsIn } from './quantiles.js';
import { syntheticWeather } from './weather.js';

/** Demand in each hour from midnight, on weekdays and at weekends. */
const WEEKDAY = [17, 9, 5, 3, 3, 7, 19, 38, 49, 49, 49, 52, 56, 58, 63, 65, 65, 73, 79, 69, 62, 64, 57, 41];
const WEEKEND = [55, 45, 32, 22, 12, 4, 7, 11, 17, 29, 41, 48, 55, 58, 59, 60, 61, 62, 64, 59, 48, 46, 47, 42];
/** From Sunday. */
const DAYS = [0.9, 0.88, 1, 1.05, 1.08, 1.03, 1.06];
const SEASONS = [0.96, 1, 1.06, 1.06, 1.1, 1.07, 0.91, 0.88, 0.92, 1.1, 1.08, 1.05];
/** By name, or else by kind. */
const HOLIDAYS: Partial<Record<string, number>> = {
  'Christmas Day': 0.5,
  'Christmas Eve': 0.75,
  Thanksgiving: 0.65,
  'Day after Thanksgiving': 0.75,
  'Independence Day': 0.65,
  federal: 0.85,
};

export const KNOTS = 8192;

export interface SampleMonth {
  /** `2023-01` */
  month: string;
  /** Its share of the year's trips, up to a constant. */
  weight: number;
  /** `KNOTS` + 1 times from the month's start to its end, with equally many trips between each two. */
  knots: number[];
}

/** The twelve months. Demand follows the holidays and the weather, and each day has a little noise of its own. */
export function sampleMonths(seed: number): SampleMonth[] {
  const random = seededRandom(seed);
  const weather = syntheticWeather(seed);
  const holidays = new Map(holidaysBetween(`${YEAR}-01-01`, `${YEAR}-12-31`).map((holiday) => [holiday.day, holiday]));
  const shares = Array.from({ length: KNOTS + 1 }, (_, at) => at / KNOTS);
  return SEASONS.map((season, month) => {
    const [start, end] = [month, month + 1].map(monthStart);
    const noise = Array.from({ length: 32 }, () => Math.exp(0.03 * randomNormal(random)));
    const weights = Array.from({ length: (end - start) / HOUR }, (_, hour) => {
      const clock = wallClock(start + hour * HOUR);
      const [day, time] = clock.toISOString().split(/[T.]/);
      const { hour_rain_mm = 0, snow_mm = 0 } = weather.get(`${day} ${time}`) ?? {};
      const holiday = holidays.get(day);
      const profile = clock.getUTCDay() % 6 === 0 || holiday?.kind === 'federal' ? WEEKEND : WEEKDAY;
      const usual = season * noise[clock.getUTCDate()] * DAYS[clock.getUTCDay()] * profile[clock.getUTCHours()];
      const ofHoliday = holiday ? (HOLIDAYS[holiday.name] ?? HOLIDAYS[holiday.kind] ?? 1) : 1;
      // Rain adds up to 30% to its hour, and a foot of snow more than halves its day.
      return usual * ofHoliday * (1.3 - 0.3 * Math.exp(-hour_rain_mm)) * Math.exp(-snow_mm / 350);
    });
    return {
      month: `${YEAR}-${String(month + 1).padStart(2, '0')}`,
      weight: weights.reduce((sum, weight) => sum + weight),
      knots: positionsIn(weights, shares).map((hours) => Math.round(start + hours * HOUR)),
    };
  });
}
