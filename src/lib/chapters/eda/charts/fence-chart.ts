import { QUARTILE, type FenceComparison } from '../questions/fences.js';
import { money, percent, plural } from '../../../core/format.js';
import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { serviceLayers } from '../../../charts/panels.js';
import { COLORS } from '../../../charts/theme.js';
import { sumOf } from '../../../trips/groups.js';
import { marker } from './marker.js';

const FATES = ['Inside both fences', 'Outside the quartile fences only', 'Outside the wide fences'];
/** The most bins drawn, however far out a fence lies. */
const MOST_BINS = 120;

type Bin = { from: number; to: number; trips: number };

/** Fares before clipping, on a logarithmic scale that shows the tail, with both upper fences. */
export function fenceChart(comparisons: readonly FenceComparison[]): Chart {
  const farthest = Math.max(...comparisons.flatMap(({ wide, quartile }) => [wide.high, quartile.high]));
  const [{ from, to }] = comparisons[0].bins;
  const width = to - from;
  const end = Math.min(MOST_BINS, Math.max(1, Math.ceil((farthest * 1.25) / width))) * width;
  const x: Measure<Bin> = { field: 'from', title: 'Fare', format: 'money' };
  const y: Measure<Bin> = { field: 'trips', title: 'Trips (log scale)', format: 'count' };
  const narrow = comparisons[0].quartile.quantile === QUARTILE ? 'Quartile' : 'Narrow';
  const lost = (kind: 'wide' | 'quartile') =>
    percent(sumOf(comparisons, (each) => each[kind].dropped) / sumOf(comparisons, (each) => each[kind].before.rows), 2);
  const text = {
    title: `${narrow} fences cut off ${lost('quartile')} of trips, and wide ones ${lost('wide')}`,
    subtitle: 'Trips that pass every other rule. Each grid line is ten times the one below, so that rare fares show.',
    alt: `Histograms of fare with two fences. Quartiles would drop ${comparisons
      .map(({ quartile }) => plural(quartile.dropped, 'trip'))
      .join(', ')}; the wide fences ${comparisons.map(({ wide }) => plural(wide.dropped, 'trip')).join(', ')}.`,
  };
  return serviceLayers(text, comparisons, ({ wide, quartile, bins }) => {
    const shown = bins.filter((bin) => bin.from >= 0 && bin.to <= end);
    const powers = Math.ceil(Math.log10(Math.max(2, ...shown.map((bin) => bin.trips))));
    const ticks = Array.from({ length: powers + 1 }, (_, power) => 10 ** power);
    const fateOf = (fare: number) => FATES[fare > wide.high ? 2 : fare > quartile.high ? 1 : 0];
    const label = (name: string, { high }: typeof wide) => `${name}, ${money(high)}`;
    return {
      layer: [
        {
          data: { values: shown.map((bin) => ({ ...bin, fate: fateOf((bin.from + bin.to) / 2) })) },
          mark: { type: 'rect', stroke: 'white', strokeWidth: 0.7 },
          encoding: {
            x: { ...measureAxis(x), scale: { domain: [0, end], nice: false } },
            x2: { field: 'to' },
            y: {
              ...measureAxis({ ...y, ticks }),
              scale: { type: 'log', domain: [0.5, 10 ** powers * 4], nice: false },
            },
            y2: { datum: 0.5 },
            color: {
              field: 'fate',
              scale: { domain: FATES, range: [COLORS.main, COLORS.accent, COLORS.muted] },
              legend: null,
            },
            tooltip: [measureTip({ ...x, title: 'From' }), measureTip({ ...y, title: 'Trips' })],
          },
        },
        ...(quartile.high <= end ? marker(label(`${narrow} fence`, quartile), quartile.high, { end }) : []),
        ...(wide.high <= end ? marker(label('Wide fence', wide), wide.high, { end, line: 1 }) : []),
      ],
    };
  });
}
