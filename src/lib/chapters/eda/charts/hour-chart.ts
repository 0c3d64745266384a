import type { HourOfDay } from '../questions/hours.js';
import { byService, sumOf } from '../../../trips/groups.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';

type Point = Omit<HourOfDay, 'service'> & { service: string; share: number };

const NO_TRIPS = { trips: 0, meanFare: null, meanMiles: null, meanMinutes: null };

const HOUR: Measure<Point> = {
  field: 'hour',
  title: 'Hour of pickup',
  format: 'count',
  domain: [0, 23],
  ticks: [0, 3, 6, 9, 12, 15, 18, 21],
};

const LINES: Measure<Point>[] = [
  { field: 'share', title: 'Share of the day’s trips', format: 'percent' },
  { field: 'meanFare', title: 'Mean fare ($)', format: 'money' },
  { field: 'meanMiles', title: 'Mean distance (miles)' },
  { field: 'meanMinutes', title: 'Mean duration (minutes)' },
];

/** Volume and the means of fare, distance and duration over the day. Volume is a share, so that services compare. */
export function hourChart(hours: readonly HourOfDay[]): Chart {
  // An hour with no trip has no means, which breaks their lines rather than bridge the gap.
  const points = byService(hours).flatMap((own) =>
    Array.from({ length: 24 }, (_, hour): Point => {
      const row = own.find((each) => each.hour === hour) ?? { ...NO_TRIPS, hour };
      return { ...row, service: SERVICE_NAMES[own[0].service], share: row.trips / sumOf(own, ({ trips }) => trips) };
    }),
  );
  const text = {
    title: 'The shape of a day',
    alt: 'Line charts over the hours of the day: the share of trips, and their mean fare, distance and duration.',
  };
  return defineChart(text, {
    data: { values: points },
    columns: 2,
    concat: LINES.filter(({ field }) => points.some((point) => point[field] !== null)).map((y) => ({
      width: 275,
      height: 160,
      mark: { type: 'line', point: { size: 16 } },
      encoding: {
        x: measureAxis(HOUR),
        y: measureAxis(y),
        color: seriesColor(points, { field: 'service', title: 'Service' }),
        tooltip: [{ field: 'service', title: 'Service' }, measureTip(HOUR), measureTip(y)],
      },
    })),
  });
}
