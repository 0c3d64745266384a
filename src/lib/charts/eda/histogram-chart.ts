import type { FlatFare } from '../../analysis/eda/flat-fares.js';
import type { Histogram } from '../../analysis/eda/histogram.js';
import { BINS, measureTitle } from '../../analysis/eda/measures.js';
import { count, decimal, money, plural } from '../../core/format.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { measureAxis, measureTip, type Measure } from '../channels.js';
import type { Chart } from '../chart.js';
import { COLORS, SERVICE_COLORS } from '../theme.js';
import { marker, servicePanels } from './service-panels.js';

const SPIKE_NAMES = { jfk: 'JFK flat fare', negotiated: 'Negotiated fare', other: 'Fixed price' };

const WORDS = {
  fare: { title: 'What trips cost', format: 'money', write: (dollars: number) => money(dollars) },
  distance_miles: { title: 'How far trips go', format: 'decimal', write: (miles: number) => `${decimal(miles)} miles` },
} as const;

type Bin = { from: number; to: number; trips: number; share: number };

/** Each service's histogram of fare or distance, with its median and any flat fares marked. */
export function histogramChart({ column, end, services }: Histogram, flatFares: readonly FlatFare[] = []): Chart {
  const { title, format, write } = WORDS[column];
  const x: Measure<Bin> = { field: 'from', title: measureTitle(column), format, domain: [0, end] };
  const y: Measure<Bin> = { field: 'share', title: 'Share of trips', format: 'percent' };
  const beyond = services.reduce((sum, service) => sum + service.beyond, 0);
  const text = {
    title,
    subtitle: `All kept trips, in bins of ${write(BINS[column].width)}.${
      beyond > 0 ? ` Off the chart to the right: ${plural(beyond, 'trip')}.` : ''
    }`,
    alt: `A histogram of ${x.title.toLowerCase()} for each service. Medians: ${services
      .map(({ service, median }) => `${SERVICE_NAMES[service]} ${write(median)}`)
      .join(', ')}.`,
  };
  return servicePanels(text, services, ({ service, trips, median, bins }) => {
    const values = bins.map((bin) => ({ ...bin, share: bin.trips / trips }));
    const spikes = flatFares.filter((spike) => spike.service === service && spike.fare < end);
    // Room above the tallest bar for the labels.
    const top = Math.max(0.01, ...values.map(({ share }) => share)) * 1.18;
    return {
      layer: [
        {
          data: { values },
          mark: { type: 'rect', color: SERVICE_COLORS[SERVICE_NAMES[service]], stroke: 'white', strokeWidth: 1 },
          encoding: {
            x: { ...measureAxis(x), scale: { domain: [0, end], nice: false } },
            x2: { field: 'to' },
            y: measureAxis({ ...y, domain: [0, top] }),
            y2: { datum: 0 },
            tooltip: [
              measureTip({ ...x, title: 'From' }),
              measureTip({ ...x, field: 'to', title: 'Up to' }),
              measureTip<Bin>({ field: 'trips', title: 'Trips', format: 'count' }),
              measureTip(y),
            ],
          },
        },
        ...(median < end ? marker(`Median ${write(median)}`, median, { end }) : []),
        ...spikes
          .toSorted((a, b) => a.fare - b.fare)
          .flatMap(({ kind, fare, trips: paying }, at) => {
            const label = `${SPIKE_NAMES[kind]}, ${money(fare)}: ${count(paying)} trips`;
            return marker(label, fare, { end, line: at + 1, color: COLORS.accent });
          }),
      ],
    };
  });
}
