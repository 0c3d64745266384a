// When synthetic trips start. Times are seconds since 1970 on New York's standard clock, which never jumps.
import { randomNormal, seededRandom } from '../../core/random.js';
import { positionsIn } from './quantiles.js';

const YEAR = 2023;
const HOUR = 3600;

/** Clocks are an hour ahead between these two moments. */
export const SUMMER_TIME = [Date.UTC(YEAR, 2, 12, 2) / 1000, Date.UTC(YEAR, 10, 5, 1) / 1000];

/** Demand in each hour from midnight, on weekdays and at weekends. */
const WEEKDAY = [17, 9, 5, 3, 3, 7, 19, 38, 49, 49, 49, 52, 56, 58, 63, 65, 65, 73, 79, 69, 62, 64, 57, 41];
const WEEKEND = [55, 45, 32, 22, 12, 4, 7, 11, 17, 29, 41, 48, 55, 58, 59, 60, 61, 62, 64, 59, 48, 46, 47, 42];
/** From Sunday. */
const DAYS = [0.9, 0.88, 1, 1.05, 1.08, 1.03, 1.06];
const SEASONS = [0.96, 1, 1.06, 1.06, 1.1, 1.07, 0.91, 0.88, 0.92, 1.1, 1.08, 1.05];

export const KNOTS = 8192;

export interface SampleMonth {
  /** `2023-01` */
  month: string;
  /** Its share of the year's trips, up to a constant. */
  weight: number;
  /** `KNOTS` + 1 times from the month's start to its end, with equally many trips between each two. */
  knots: number[];
}

/** The twelve months. Each day is a little busier or quieter than its kind, as if by the weather. */
export function sampleMonths(seed: number): SampleMonth[] {
  const random = seededRandom(seed);
  const shares = Array.from({ length: KNOTS + 1 }, (_, at) => at / KNOTS);
  return SEASONS.map((season, month) => {
    const [start, end] = [month, month + 1].map((index) => standardTime(Date.UTC(YEAR, index) / 1000));
    const weather = Array.from({ length: 32 }, () => Math.exp(0.06 * randomNormal(random)));
    const weights = Array.from({ length: (end - start) / HOUR }, (_, hour) => {
      const clock = new Date(wallClock(start + hour * HOUR) * 1000);
      const profile = clock.getUTCDay() % 6 === 0 ? WEEKEND : WEEKDAY;
      return season * weather[clock.getUTCDate()] * DAYS[clock.getUTCDay()] * profile[clock.getUTCHours()];
    });
    return {
      month: `${YEAR}-${String(month + 1).padStart(2, '0')}`,
      weight: weights.reduce((sum, weight) => sum + weight),
      knots: positionsIn(weights, shares).map((hours) => Math.round(start + hours * HOUR)),
    };
  });
}

function summerShift(seconds: number): number {
  return seconds >= SUMMER_TIME[0] && seconds < SUMMER_TIME[1] ? HOUR : 0;
}

const wallClock = (seconds: number) => seconds + summerShift(seconds);
const standardTime = (seconds: number) => seconds - summerShift(seconds);
