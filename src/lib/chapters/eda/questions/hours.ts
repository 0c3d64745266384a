import { WEEKDAYS } from '../../../core/format.js';
import type { Selection } from '../../../lake/workspace.js';
import { SERVICE_NAMES, type Service } from '../../../tlc/services.js';
import { HOURLY_DEMAND, TRIPS_BY_HOUR } from './gold.js';

export interface HourOfDay {
  service: Service;
  hour: number;
  /** All that took place. The means are of those kept. */
  trips: number;
  kept: number;
  meanFare: number | null;
  meanMiles: number | null;
  meanMinutes: number | null;
}

/** The gold table `trips_by_hour`. Hours with no trip have no row. */
export async function tripsByHour(selection: Selection): Promise<HourOfDay[]> {
  const workspace = await selection.resolve();
  await workspace.gold(TRIPS_BY_HOUR);
  const rows = await workspace.query<HourOfDay>(`
    SELECT service, pickup_hour AS hour, trips, kept_trips AS kept, mean_fare AS meanFare, mean_distance_miles AS meanMiles,
      mean_duration_min AS meanMinutes
    FROM trips_by_hour ORDER BY hour`);
  return workspace.services.flatMap((service) => rows.filter((row) => row.service === service));
}

/** Service and day are names, ready to be headings. */
export interface DayOfWeek {
  service: string;
  day: string;
  trips: number;
}

/** Trips of each service on all seven weekdays, from Monday. */
export async function tripsByWeekday(selection: Selection): Promise<DayOfWeek[]> {
  const workspace = await selection.resolve();
  await workspace.gold(HOURLY_DEMAND);
  const rows = await workspace.query<{ service: Service; weekday: number; trips: number }>(
    'SELECT service, weekday, sum(trips) AS trips FROM hourly_demand GROUP BY ALL',
  );
  return workspace.services.flatMap((service) =>
    WEEKDAYS.map((day, at) => ({
      service: SERVICE_NAMES[service],
      day,
      trips: rows.find((row) => row.service === service && row.weekday === at + 1)?.trips ?? 0,
    })),
  );
}
