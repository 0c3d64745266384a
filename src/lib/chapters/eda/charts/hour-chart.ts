import type { HourOfDay } from '../questions/hours.js';
import { byService, ranked, sumOf } from '../../../trips/groups.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { PLOT, TYPE } from '../../../charts/theme.js';
import { clock, inSentence, listOf } from '../../../core/format.js';

type Point = Omit<HourOfDay, 'service'> & { service: string; share: number };

const NO_TRIPS = { trips: 0, kept: 0, meanFare: null, meanMiles: null, meanMinutes: null };

const HOUR: Measure<Point> = {
  field: 'hour',
  title: 'Hour of pickup',
  format: 'count',
  domain: [0, 23],
  ticks: [0, 3, 6, 9, 12, 15, 18, 21],
};

const LINES = {
  share: { title: 'Share of the day’s trips', format: 'percent' },
  meanFare: { title: 'Mean fare', format: 'money' },
  meanMiles: { title: 'Mean distance (miles)' },
  meanMinutes: { title: 'Mean duration (minutes)' },
} as const;

type Line = keyof typeof LINES;

/** With fewer trips in some hour, the highest of 24 means may be chance. */
const ENOUGH_TRIPS = 100;

function titleOf(hours: readonly HourOfDay[], lines: readonly Line[]): string {
  const isSure =
    byService(hours).length === 1 && hours.length === 24 && hours.every(({ kept }) => kept >= ENOUGH_TRIPS);
  const peaks = (['meanMiles', 'meanMinutes'] as const).flatMap((field, at) => {
    const [top] = ranked(hours, (row) => row[field] ?? 0);
    return isSure && lines.includes(field) && top[field] !== null
      ? `${['go farthest', 'take longest'][at]} at ${clock(top.hour)}`
      : [];
  });
  return peaks.length > 0 ? `Trips ${peaks.join(', and ')}` : 'What a trip is like at each hour';
}

/** Lines over the day, each in a panel. Volume is a share, so that services compare. With no hours there is no chart. */
export function hourChart(hours: readonly HourOfDay[], lines = Object.keys(LINES) as Line[]): Chart | undefined {
  // An hour with no trip has no means, which breaks their lines rather than bridge the gap.
  const points = byService(hours).flatMap((own) =>
    Array.from({ length: 24 }, (_, hour): Point => {
      const row = own.find((each) => each.hour === hour) ?? { ...NO_TRIPS, hour };
      return { ...row, service: SERVICE_NAMES[own[0].service], share: row.trips / sumOf(own, ({ trips }) => trips) };
    }),
  );
  const drawn = lines
    .filter((field) => points.some((point) => point[field] !== null))
    .map((field): Measure<Point> => ({ field, ...LINES[field] }));
  if (drawn.length === 0) return undefined;
  const text = {
    title: titleOf(hours, lines),
    alt: `Lines over the hours of the day: ${listOf(drawn.map(({ title }) => inSentence(title)))}.`,
  };
  const color = seriesColor(points, { field: 'service', title: 'Service' });
  return defineChart(text, {
    data: { values: points },
    vconcat: drawn.map((y, at) => ({
      title: { text: y.title, fontSize: TYPE.label, offset: 6 },
      width: PLOT.width,
      height: drawn.length > 1 ? 95 : 200,
      mark: { type: 'line', point: { size: 20 } },
      encoding: {
        x: { ...measureAxis(HOUR), ...(at < drawn.length - 1 && { title: null }) },
        y: { ...measureAxis(y), title: null, axis: { ...measureAxis(y).axis, tickCount: 4, minExtent: 36 } },
        color,
        tooltip: [{ field: 'service', title: 'Service' }, measureTip(HOUR), measureTip(y)],
      },
    })),
  });
}
