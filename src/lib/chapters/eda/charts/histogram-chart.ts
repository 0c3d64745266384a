import type { FlatFare } from '../questions/flat-fares.js';
import type { Histogram } from '../questions/histogram.js';
import { BINS, measureTitle } from '../../../trips/measures.js';
import { money, plural } from '../../../core/format.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { panelHeight, serviceLayers } from '../../../charts/panels.js';
import { COLORS, SERVICE_COLORS } from '../../../charts/theme.js';
import { among } from '../words.js';
import { labelsToLeft, LINE_HEIGHT, marker } from './marker.js';

const SPIKE_NAMES = { jfk: 'JFK flat fare', negotiated: 'Negotiated fare', other: 'Fixed price' };

const spikeLabel = ({ kind, fare }: FlatFare) => `${SPIKE_NAMES[kind]}, ${money(fare)}`;

const WORDS = {
  fare: {
    title: 'What trips cost',
    half: 'Half of all fares are',
    format: 'money',
    write: (dollars: number) => money(dollars),
  },
  distance_miles: {
    title: 'How far trips go',
    half: 'Half of all trips go',
    format: 'decimal',
    write: (miles: number) => `${Number(miles.toFixed(2))} miles`,
  },
} as const;

type Bin = { from: number; to: number; trips: number; share: number };

/** Each service's histogram of fare or distance, with its median and any flat fares marked. */
export function histogramChart({ column, end, services }: Histogram, flatFares: readonly FlatFare[] = []): Chart {
  const { title, half, format, write } = WORDS[column];
  const x: Measure<Bin> = { field: 'from', title: measureTitle(column), format, domain: [0, end] };
  const y: Measure<Bin> = { field: 'share', title: 'Share of trips', format: 'percent' };
  const beyond = services.reduce((sum, service) => sum + service.beyond, 0);
  const text = {
    title: services.length > 1 ? title : `${half} ${write(services[0].median)} or less`,
    subtitle: `All kept trips, in bins of ${write(BINS[column].width)}.${
      beyond > 0 ? ` Off the chart to the right: ${plural(beyond, 'trip')}.` : ''
    }`,
    alt: `A histogram of ${x.title.toLowerCase()}. Median: ${services
      .map(({ service, median }) => write(median) + among(service, services))
      .join(', ')}.`,
  };
  return serviceLayers(text, services, ({ service, trips, median, bins }) => {
    const values = bins.map((bin) => ({ ...bin, share: bin.trips / trips }));
    const spikes = flatFares.filter((spike) => spike.service === service);
    // Each label passes over the markers that start on a lower line, so that none is crossed.
    const reach = Math.max(...spikes.map(({ fare }) => fare).filter((fare) => fare < end));
    const rank = ({ x: at, toLeft }: { x: number; toLeft: boolean }) => (toLeft ? 2 * end - at : at);
    const markers = [
      { x: median, label: `Median ${write(median)}`, color: COLORS.ink, toLeft: labelsToLeft(median, end) },
      ...spikes.map((spike) => {
        // Neighbours' labels go the same way, or each would cross the other's marker.
        const toLeft = labelsToLeft(reach - spike.fare < end / 3 ? reach : spike.fare, end);
        return { x: spike.fare, label: spikeLabel(spike), color: COLORS.accent, toLeft };
      }),
    ]
      .filter((each) => each.x >= 0 && each.x < end)
      .sort((a, b) => rank(a) - rank(b));
    // Room for each label above the bars that it passes over.
    const heights = markers.map((each, line) => {
      const tallest = Math.max(0, ...values.filter(({ to }) => to > each.x).map(({ share }) => share));
      return tallest / (1 - ((line + 1) * LINE_HEIGHT) / panelHeight(services.length));
    });
    const top = Math.max(0.01, ...heights, ...values.map(({ share }) => share)) * 1.03;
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
        ...markers.flatMap((each, line) => marker(each.label, each.x, { ...each, end, line })),
      ],
    };
  });
}
