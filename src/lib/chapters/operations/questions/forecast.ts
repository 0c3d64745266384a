// Pickups in each zone and hour, a week ahead.
import { requireColumns } from '../../../lake/require-columns.js';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import { ZONE } from '../../../tlc/codes.js';
import { byService, ranked } from '../../../trips/groups.js';
import { dailyTotals, dayNumber, dayText, type Day } from './days.js';
import { zonePickups } from './flows.js';
import { chooseDecay, forecastError, forecastWeek, type ForecastError } from './seasonal-smoothing.js';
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
  /** The first test week in the busiest zone, hour by hour. */
  example: { zone: string; actual: number[]; smoothed: number[]; lastWeek: number[] };
}

/** Tests a forecast against "the same hour last week", on the latest quarter of up to 16 unbroken weeks. */
export async function forecastDemand(selection: Selection): Promise<DemandForecast[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The demand forecast', 'pickup_zone_id', 'pickup_at');
  const forecasts = await workspace.cached('demand-forecast', { weeks: MOST_WEEKS }, async () => {
    const found: (DemandForecast | undefined)[] = [];
    for (const days of byService(await dailyTotals(workspace))) found.push(await forecastService(workspace, days));
    return found.filter((forecast) => forecast !== undefined);
  });
  return someOf(forecasts, `The demand forecast needs ${FEWEST_WEEKS} weeks with trips on every day.`);
}

async function forecastService(workspace: Workspace, days: Day[]): Promise<DemandForecast | undefined> {
  const span = latestWeeks(days.map((day) => dayNumber(day.pickup_day)));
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
    testFrom: dayText(span.firstDay + 7 * first),
    testTo: dayText(span.firstDay + 7 * weeks.length - 1),
    testWeeks,
    earlierWeeks: first,
    zones: zones.length,
    decay,
    smoothed: forecastError(weeks, first, decay),
    lastWeek: forecastError(weeks, first, 0),
    example: {
      zone: named?.pickup_zone ?? `Zone ${zones[busiest]}`,
      actual: [...hoursOf(weeks[first], busiest)],
      smoothed: [...hoursOf(forecastWeek(history, decay), busiest)],
      lastWeek: [...hoursOf(weeks[first - 1], busiest)],
    },
  };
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
  const midnight = (day: number) => `CAST('${dayText(day)}' AS TIMESTAMP)`;
  const { rows, columns } = await engine.columns({
    select: { zone: 'pickup_zone_id', hour: 'hour_number', trips: 'trips' },
    from: `(SELECT pickup_zone_id, count(*) AS trips,
        floor(${engine.dialect.epochSeconds('pickup_at')} / 3600) - ${firstDay * 24} AS hour_number
      FROM silver WHERE service = '${service}' AND pickup_zone_id NOT IN (${ZONE.unknown}, ${ZONE.outside})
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
