// The forecast of the first release, which its notebooks call. Today's is in models/forecast.
import { dateOf, dayOf } from '../../../core/days.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import { ZONE } from '../../../tlc/codes.js';
import { byService, ranked } from '../../../trips/groups.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';
import { dailyTotals, type Day } from './days.js';
import { zonePickups } from './flows.js';
import { chooseDecay, forecastError, forecastWeek, type ForecastError, type Weeks } from './seasonal-smoothing.js';
import { someOf, type TripGroup } from './shared.js';

const HOURS = 7 * 24;
const FEWEST_WEEKS = 3;
const MOST_WEEKS = 16;

export interface DemandForecast extends TripGroup {
  /** The first and last days of the test weeks, whose trips `trips` counts. */
  testFrom: string;
  testTo: string;
  testWeeks: number;
  /** The weeks before those, on which `decay` is chosen. */
  earlierWeeks: number;
  zones: number;
  decay: number;
  /** In trips per zone and hour. */
  smoothed: ForecastError;
  lastWeek: ForecastError;
  /** The smoothed forecast's RMSE over last week's, less one. */
  change: Estimate;
  /** The first test week in the busiest zone, hour by hour. */
  example: { zone: string; actual: number[]; smoothed: number[]; lastWeek: number[] };
}

export const tripsPerCell = ({ trips, zones, testWeeks }: DemandForecast) => trips / (zones * testWeeks * HOURS);

/** Nearly every count is zero, or forecasting none at all would miss by less: an error then says little. */
export const isThin = (forecast: DemandForecast) => tripsPerCell(forecast) < Math.max(0.05, forecast.smoothed.mae);

/**
 * Tests smoothing against "the same hour last week", on the latest quarter of up to 16 unbroken weeks.
 * New code should call `backtest`, which tests both beside a better forecast.
 */
export async function forecastDemand(selection: Selection): Promise<DemandForecast[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The demand forecast', 'pickup_zone_id', 'pickup_hour');
  const forecasts = await workspace.cached('demand-forecast', { weeks: MOST_WEEKS, of: 'demand' }, async () => {
    const found: (DemandForecast | undefined)[] = [];
    for (const days of byService(await dailyTotals(workspace))) found.push(await forecastService(workspace, days));
    return found.filter((forecast) => forecast !== undefined);
  });
  return someOf(forecasts, `The demand forecast needs ${FEWEST_WEEKS} weeks with trips on every day.`);
}

async function forecastService(workspace: Workspace, days: Day[]): Promise<DemandForecast | undefined> {
  const span = latestWeeks(days.map((day) => dayOf(day.pickup_day)));
  if (span === undefined) return undefined;
  const { service } = days[0];
  const { zones, weeks } = await countPickups(workspace, service, span);
  if (zones.length === 0) return undefined;

  const testWeeks = Math.max(1, Math.floor(weeks.length / 4));
  const first = weeks.length - testWeeks;
  const history = weeks.slice(0, first);
  const decay = chooseDecay(history);
  const sum = (counts: Float64Array) => counts.reduce((total, trips) => total + trips, 0);
  const hoursOf = (week: Float64Array, zone: number) => week.subarray(zone * HOURS, (zone + 1) * HOURS);
  const [busiest] = ranked([...zones.keys()], (zone) => sum(hoursOf(weeks[first], zone)));
  const named = (await zonePickups(workspace)).find((zone) => zone.pickup_zone_id === zones[busiest]);
  return {
    service,
    trips: sum(Float64Array.from(weeks.slice(first), sum)),
    testFrom: dateOf(span.firstDay + 7 * first),
    testTo: dateOf(span.firstDay + 7 * weeks.length - 1),
    testWeeks,
    earlierWeeks: first,
    zones: zones.length,
    decay,
    smoothed: forecastError(weeks, first, decay),
    lastWeek: forecastError(weeks, first, 0),
    change: resampleDays(dailyErrors(weeks, first, decay), (sum) => Math.sqrt(sum.smoothed / sum.lastWeek) - 1),
    example: {
      zone: named?.pickup_zone ?? `Zone ${zones[busiest]}`,
      actual: [...hoursOf(weeks[first], busiest)],
      smoothed: [...hoursOf(forecastWeek(history, decay), busiest)],
      lastWeek: [...hoursOf(weeks[first - 1], busiest)],
    },
  };
}

/** The squared errors of both forecasts on each test day. */
function dailyErrors(weeks: Weeks, first: number, decay: number) {
  return weeks.slice(first).flatMap((actual, later) => {
    const [smoothed, lastWeek] = [decay, 0].map((each) => forecastWeek(weeks.slice(0, first + later), each));
    const days = Array.from({ length: 7 }, () => ({ smoothed: 0, lastWeek: 0 }));
    actual.forEach((trips, at) => {
      const day = days[Math.floor((at % HOURS) / 24)];
      day.smoothed += (smoothed[at] - trips) ** 2;
      day.lastWeek += (lastWeek[at] - trips) ** 2;
    });
    return days;
  });
}

interface Span {
  firstDay: number;
  weeks: number;
}

/** The latest run of consecutive days that is long enough, cut to whole weeks from its end. */
function latestWeeks(days: number[]): Span | undefined {
  for (let end = days.length - 1, start = end; end >= 0; end = start - 1, start = end) {
    while (start > 0 && days[start - 1] === days[start] - 1) start--;
    const weeks = Math.min(MOST_WEEKS, Math.floor((end - start + 1) / 7));
    if (weeks >= FEWEST_WEEKS) return { firstDay: days[end] + 1 - 7 * weeks, weeks };
  }
  return undefined;
}

/** Each week's pickups, zone by zone and then hour by hour. An hour with no trip is a zero, not a gap. */
async function countPickups({ engine }: Workspace, service: string, { firstDay, weeks: length }: Span) {
  const midnight = (day: number) => `CAST('${dateOf(day)}' AS TIMESTAMP)`;
  const { rows, columns } = await engine.columns({
    select: { zone: 'pickup_zone_id', hour: 'hour_number', trips: 'trips' },
    from: `(SELECT pickup_zone_id, count(*) AS trips,
        floor(${engine.dialect.epochSeconds('pickup_at')} / 3600) - ${firstDay * 24} AS hour_number
      FROM demand WHERE service = '${service}' AND pickup_hour IS NOT NULL AND pickup_zone_id NOT IN (${ZONE.unknown}, ${ZONE.outside})
        AND pickup_at >= ${midnight(firstDay)} AND pickup_at < ${midnight(firstDay + 7 * length)} GROUP BY ALL)`,
  });
  const zones = [...new Set(columns.zone)].sort((a, b) => a - b);
  const starts = new Map(zones.map((zone, at) => [zone, at * HOURS]));
  const weeks = Array.from({ length }, () => new Float64Array(zones.length * HOURS));
  for (let row = 0; row < rows; row++) {
    const hour = columns.hour[row];
    weeks[Math.floor(hour / HOURS)][(starts.get(columns.zone[row]) ?? 0) + (hour % HOURS)] = columns.trips[row];
  }
  return { zones, weeks };
}
