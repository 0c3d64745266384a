import { barChart } from '../../../charts/bar-chart.js';
import type { ChartText } from '../../../charts/chart.js';
import type { Measure } from '../../../charts/channels.js';
import { columnChart } from '../../../charts/column-chart.js';
import { lineChart } from '../../../charts/line-chart.js';
import { clock, count, decimal, money, WEEKDAYS } from '../../../core/format.js';
import type { Dashboard } from '../../../charts/dashboard/dashboard.js';
import { BY_SERVICE, DATE_FILTERS, monthAxis, perService, SERVICE_FILTER } from '../../../charts/dashboard/filters.js';
import { largestFirst, totals } from '../../../charts/dashboard/totals.js';

export type DemandRow = {
  service: string;
  borough: string;
  year: string;
  month: string;
  weekday: string;
  /** Null for trips that have only a date. */
  hour: number | null;
  trips: number;
  fare_trips: number;
  fare_sum: number | null;
  distance_trips: number;
  distance_sum: number | null;
};

export type DemandSheets = { hours: DemandRow[] };

const TRIPS = { field: 'trips', title: 'Trips', format: 'count' } as const;

/** Means are sums over counts, so that every trip weighs the same whatever the filters. */
function means<Row extends DemandRow, By extends 'service' | 'hour'>(rows: Row[], ...by: By[]) {
  return totals(rows, by, ['trips', 'fare_trips', 'fare_sum', 'distance_trips', 'distance_sum']).map((row) => ({
    ...row,
    fare: row.fare_sum / row.fare_trips,
    miles: row.distance_sum / row.distance_trips,
  }));
}

const timed = (rows: DemandRow[]) => rows.filter((row): row is DemandRow & { hour: number } => row.hour !== null);

type Hour = { service: string; hour: number; trips: number; fare: number; miles: number };

function byHour(rows: DemandRow[], y: Measure<Hour>, text: ChartText) {
  const found = means(timed(rows), 'service', 'hour');
  const services = new Set(found.filter((row) => Number.isFinite(row[y.field])).map(({ service }) => service));
  // An hour with no trip has no means, which breaks their lines rather than bridge the gap.
  const hours = [...services].flatMap((service) =>
    Array.from({ length: 24 }, (_, hour): Hour => {
      const none = { service, hour, trips: 0, fare: NaN, miles: NaN };
      return found.find((row) => row.service === service && row.hour === hour) ?? none;
    }),
  );
  const ticks = [0, 3, 6, 9, 12, 15, 18, 21];
  const x: Measure<Hour> = { field: 'hour', title: 'Hour of pickup', format: 'count', domain: [0, 23], ticks };
  return lineChart(hours, { ...text, x, y, series: BY_SERVICE });
}

function busiestHours(rows: DemandRow[]) {
  const hours = totals(timed(rows), ['service', 'hour'], ['trips']).sort(
    (a, b) => b.trips - a.trips || a.hour - b.hour,
  );
  return hours.filter((row) => row === hours.find(({ service }) => service === row.service));
}

export const TEMPORAL_DEMAND: Dashboard<DemandSheets> = {
  id: 'temporal-demand',
  title: 'Temporal demand',
  about:
    'When and where trips start, and what they cost at each hour. Counts are of all trips that took place, and means of those that cleaning kept.',
  filters: [
    SERVICE_FILTER,
    { field: 'borough', label: 'Pickup borough', all: 'All boroughs', order: 'sorted' },
    ...DATE_FILTERS,
    { field: 'weekday', label: 'Weekday', all: 'All days', order: WEEKDAYS },
  ],
  headlines({ hours }) {
    const services = means(hours, 'service');
    return [
      perService('Trips', services, (row) => count(row.trips)),
      perService(
        'Mean fare',
        services.filter((row) => row.fare_trips > 0),
        (row) => money(row.fare),
      ),
      perService(
        'Mean distance (miles)',
        services.filter((row) => row.distance_trips > 0),
        (row) => decimal(row.miles, 2),
      ),
      perService('Busiest hour', busiestHours(hours), (row) => clock(row.hour)),
    ].filter(({ values }) => values.length > 0);
  },
  panels: [
    {
      wide: true,
      draw: ({ hours }) =>
        byHour(hours, TRIPS, { title: 'Trips by hour', alt: 'Lines of each service’s trips over the day.' }),
    },
    {
      draw: ({ hours }) =>
        byHour(
          hours,
          { field: 'fare', title: 'Mean fare', format: 'money' },
          { title: 'Mean fare by hour', alt: 'Lines of each service’s mean fare over the day.' },
        ),
    },
    {
      draw: ({ hours }) =>
        byHour(
          hours,
          { field: 'miles', title: 'Mean distance (miles)' },
          { title: 'Mean distance by hour', alt: 'Lines of each service’s mean distance over the day.' },
        ),
    },
    {
      picks: 'weekday',
      draw: ({ hours }) =>
        barChart(totals(hours, ['service', 'weekday'], ['trips']), {
          title: 'Trips by weekday',
          alt: 'Bars of each service’s trips from Monday to Sunday.',
          label: { field: 'weekday', title: 'Weekday', order: WEEKDAYS },
          value: TRIPS,
          series: BY_SERVICE,
        }),
    },
    {
      picks: 'borough',
      draw({ hours }) {
        const boroughs = totals(hours, ['service', 'borough'], ['trips']);
        return barChart(boroughs, {
          title: 'Trips by pickup borough',
          alt: 'Bars of each service’s trips in each borough, the busiest first.',
          label: { field: 'borough', title: 'Borough', order: largestFirst(boroughs, 'borough', 'trips') },
          value: TRIPS,
          series: BY_SERVICE,
        });
      },
    },
    {
      picks: 'month',
      wide: true,
      draw({ hours }) {
        const months = totals(hours, ['service', 'month'], ['trips']);
        return columnChart(months, {
          title: 'Trips by month',
          subtitle: months.some(({ month }) => month === 'Other')
            ? '“Other” holds trips dated just outside the files’ months.'
            : undefined,
          alt: 'Columns of trips in each month, stacked by service.',
          x: monthAxis(months),
          y: TRIPS,
          series: BY_SERVICE,
          stacked: true,
        });
      },
    },
  ],
};
