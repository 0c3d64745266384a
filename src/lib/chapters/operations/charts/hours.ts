import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import type { WeekdayTrips } from '../questions/days.js';
import type { Flow } from '../questions/flows.js';
import { someOf, type TripGroup } from '../questions/shared.js';
import { WEEKDAYS } from '../../../core/format.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import type { Chart, ChartText } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { heatmap } from '../../../charts/heatmap.js';
import { lineChart } from '../../../charts/line-chart.js';
import {
  inServiceColor,
  named,
  panel,
  panelGrid,
  panelWidth,
  servicePanels,
  type Panel,
} from '../../../charts/panels.js';
import { PALETTE } from '../../../charts/theme.js';

export const HOUR_AXIS = {
  field: 'pickup_hour' as const,
  title: 'Hour of pickup',
  domain: [0, 24] as [number, number],
  ticks: [0, 6, 12, 18, 24],
  format: 'count' as const,
};

export const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

/** The boroughs that are places in the city, each with its colour. */
const BOROUGHS = ['Manhattan', 'Queens', 'Brooklyn', 'Bronx', 'Staten Island'];
const BOROUGH_COLORS = Object.fromEntries(BOROUGHS.map((borough, at) => [borough, PALETTE[at]]));

/** Thirty trips an hour: with fewer, a line shows little but chance. */
const FEWEST_TRIPS = 720;

/** Each row with its share of its group's trips. */
export function withShares<Row extends TripGroup>(groups: readonly Row[][]): (Row & { share: number })[] {
  return groups.flatMap((group) => {
    const trips = sumOf(group, (row) => row.trips);
    return group.map((row) => ({ ...row, share: row.trips / trips }));
  });
}

/** Volume, fare and distance by hour, side by side, with a line for each `name`. */
function hourPanels(text: ChartText, flows: (Flow<'pickup_hour'> & { name: string })[], prefix = ''): Panel[] {
  // An hour with no trips has a share of zero, and breaks the other two lines.
  const noTrips = { trips: 0, mean_fare: null, mean_km: null };
  const lines = groupsOf(flows, (flow) => flow.name).map((line) =>
    HOURS.map(
      (hour) => line.find((flow) => flow.pickup_hour === hour) ?? { ...line[0], ...noTrips, pickup_hour: hour },
    ),
  );
  const rows = withShares(lines);
  const measures = (
    [
      ['Trips', { field: 'share', title: 'Share of the day’s trips', format: 'percent' }],
      ['Fare', { field: 'mean_fare', title: 'Mean fare', format: 'money' }],
      ['Distance', { field: 'mean_km', title: 'Mean distance (km)' }],
    ] as const
  ).filter(([, y]) => rows.some((row) => row[y.field] !== null));
  const series = { field: 'name', title: 'Line', colors: BOROUGH_COLORS } as const;
  const changes = { width: panelWidth(measures.length), height: 180, ...(rows.length > 36 && { mark: 'line' }) };
  return measures.map(([heading, y]) =>
    panel(
      prefix ? `${prefix}: ${heading.toLowerCase()}` : heading,
      lineChart(rows, { ...text, x: HOUR_AXIS, y, series }),
      changes,
    ),
  );
}

export function hourlyChart(flows: readonly Flow<'pickup_hour'>[]): Chart {
  const text = {
    title: 'Trips, fare and distance through the day',
    alt: 'Three line charts by hour of pickup, with a line for each service: share of trips, mean fare and mean distance.',
  };
  return panelGrid(text, [hourPanels(text, named(flows))]);
}

export function boroughHourlyChart(flows: readonly Flow<'pickup_borough' | 'pickup_hour'>[]): Chart {
  const text = {
    title: 'Trips, fare and distance through the day, by borough of pickup',
    subtitle: `Boroughs with at least ${FEWEST_TRIPS} pickups. A share is of the borough’s own trips.`,
    alt: 'For each service, three line charts by hour with a line for each borough: share of trips, mean fare and mean distance.',
  };
  const rows = byService(flows).flatMap((own) => {
    const boroughs = groupsOf(own, (flow) => flow.pickup_borough).filter(
      (hours) =>
        sumOf(hours, (hour) => hour.trips) >= FEWEST_TRIPS && !/^(unknown|outside|ewr)/i.test(hours[0].pickup_borough),
    );
    const lines = ranked(boroughs, (hours) => sumOf(hours, (hour) => hour.trips)).flat();
    const drawn = lines.map((flow) => ({ ...flow, name: flow.pickup_borough }));
    return drawn.length > 0 ? [hourPanels(text, drawn, SERVICE_NAMES[own[0].service])] : [];
  });
  return panelGrid(text, someOf(rows, `The view by borough and hour needs a borough with ${FEWEST_TRIPS} pickups.`));
}

function withDay<Row extends { weekday: number }>(row: Row, letters = 3) {
  return { ...row, day: WEEKDAYS[row.weekday - 1].slice(0, letters) };
}

export function weekdayChart(weekdays: readonly WeekdayTrips[]): Chart {
  const text = {
    title: 'Trips on an average day, by weekday',
    subtitle: 'Over the days that have any.',
    alt: 'For each service, columns of mean trips a day from Monday to Sunday.',
  };
  const x = { field: 'day', title: 'Weekday' } as const;
  const y = { field: 'trips_per_day', title: 'Trips a day', format: 'count' } as const;
  return servicePanels(weekdays, text, {
    beside: true,
    draw: (own) =>
      inServiceColor(
        columnChart(
          own.map((day) => withDay(day, weekdays.length > 14 ? 2 : 3)),
          { ...text, x, y },
        ),
        own[0].service,
      ),
  });
}

export function weekdayHoursChart(flows: readonly Flow<'weekday' | 'pickup_hour'>[]): Chart {
  const text = {
    title: 'How each weekday’s trips spread over its hours',
    subtitle: 'Each row adds up to 100%.',
    alt: 'For each service, a heatmap of the share of each weekday’s trips that start in each hour.',
  };
  const x = { field: 'pickup_hour', title: 'Hour of pickup', order: HOURS } as const;
  const y = { field: 'day', title: 'Weekday' } as const;
  const value = { field: 'share', title: 'Share of the day', format: 'percent' } as const;
  return servicePanels(flows, text, {
    colors: 'independent',
    changes: { height: { step: 20 } },
    draw: (own) =>
      heatmap(
        withShares(groupsOf(own, (flow) => flow.weekday)).map((flow) => withDay(flow)),
        { ...text, x, y, value },
      ),
  });
}
