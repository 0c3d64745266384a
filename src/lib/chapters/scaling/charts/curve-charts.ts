// These also run in the browser, on the scalability dashboard.
import type { Timing as Run } from '../questions/curves.js';
import type { Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { lineChart } from '../../../charts/line-chart.js';
import { COLORS, PALETTE } from '../../../charts/theme.js';
import { timedText, type Timed } from '../../../charts/timed-text.js';

type Timing = Omit<Run, 'busy'> & Timed;

const IDEAL = 'Ideal';

/** A kind of work keeps its colour when the others are filtered out. */
const WORK = {
  field: 'work',
  title: 'Work',
  colors: { 'SQL summary': PALETTE[0], 'K-means': PALETTE[1], 'Boosted trees': PALETTE[2], [IDEAL]: COLORS.muted },
} as const;

const SECONDS: Measure<Timing> = { field: 'seconds', title: 'Seconds', format: 'precise' };

function curve(timings: readonly Timing[], experiment: Timing['experiment']): Timing[] {
  return timings.filter((timing) => timing.experiment === experiment);
}

/** One thread alone makes no curve. */
function overThreads(timings: Timing[], ideal: (threads: number) => number) {
  const ticks = [...new Set(timings.map(({ threads }) => threads))];
  const ideals = ticks.map((threads) => ({ ...timings[0], work: IDEAL, threads, ratio: ideal(threads) }));
  const x: Measure<Timing> = { field: 'threads', title: 'Threads', format: 'count', ticks };
  return { rows: ticks.length > 1 ? [...timings, ...ideals] : [], x };
}

export function strongScalingChart(timings: readonly Timing[]): Chart {
  const { rows, x } = overThreads(curve(timings, 'strong'), (threads) => threads);
  return lineChart(rows, {
    ...timedText(timings, {
      title: 'Strong scaling: the same rows on more threads',
      subtitle: 'Speed-up is the time on one thread over the time on several.',
      alt: 'Lines of speed-up against threads for each kind of work, beside the ideal.',
    }),
    x,
    y: { field: 'ratio', title: 'Speed-up (×)' },
    series: WORK,
  });
}

export function weakScalingChart(timings: readonly Timing[]): Chart {
  const { rows, x } = overThreads(curve(timings, 'weak'), () => 1);
  return lineChart(rows, {
    ...timedText(timings, {
      title: 'Weak scaling: rows grow with threads',
      subtitle: 'Each thread brings its own rows. At 100% the larger job takes no longer than the smallest.',
      alt: 'Lines of efficiency against threads for each kind of work, beside the ideal.',
    }),
    x,
    y: { field: 'ratio', title: 'Efficiency', format: 'percent' },
    series: WORK,
  });
}

export function rowsChart(timings: readonly Timing[]): Chart {
  return lineChart(curve(timings, 'rows'), {
    ...timedText(timings, {
      title: 'Time against rows',
      subtitle: 'On all threads. A straight line means that each further row costs the same.',
      alt: 'Lines of seconds against rows for each kind of work.',
    }),
    x: { field: 'rows', title: 'Rows', format: 'count', scale: 'zero', millions: true },
    y: SECONDS,
    series: WORK,
  });
}

export function partitionsChart(timings: readonly Timing[]): Chart {
  return columnChart(curve(timings, 'partitions'), {
    ...timedText(timings, {
      title: 'The same rows in more files',
      subtitle: 'The SQL summary, on all threads.',
      alt: 'Columns of the seconds that the SQL summary takes for each number of Parquet files.',
    }),
    x: { field: 'partitions', title: 'Parquet files' },
    y: SECONDS,
  });
}
