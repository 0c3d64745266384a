// These also run in the browser, on the scalability dashboard.
import type { StageCost } from '../../analysis/scaling/stage-times.js';
import { count } from '../../core/format.js';
import { barChart } from '../bar-chart.js';
import type { Chart } from '../chart.js';
import { scatterChart } from '../scatter-chart.js';

const STAGE = { field: 'stage', title: 'Stage' } as const;

export function stageTimeChart(stages: readonly StageCost[]): Chart {
  return barChart(stages, {
    title: 'Time of each stage',
    subtitle: 'Its first run on these trips. A fit that chapters share counts where it was first needed.',
    alt: 'Bars of the seconds that each stage of the report took.',
    label: STAGE,
    value: { field: 'seconds', title: 'Seconds' },
  });
}

export function stageMemoryChart(stages: readonly StageCost[]): Chart {
  return barChart(
    stages.filter((stage) => stage.peak_mb !== null),
    {
      title: 'Peak memory of each stage',
      subtitle: 'The most that its process held at once.',
      alt: 'Bars of the peak memory of each stage of the report.',
      label: STAGE,
      value: { field: 'peak_mb', title: 'Peak memory (MB)', format: 'count' },
    },
  );
}

export function backEndChart(times: readonly { backEnd: string; rows: number; seconds: number }[]): Chart {
  return barChart(
    times.toSorted((a, b) => a.seconds - b.seconds),
    {
      title: 'One k-means on each back end',
      subtitle: `Four clusters in ${count(times.at(0)?.rows)} rows, from the same start. Shorter is faster.`,
      alt: 'Bars of the seconds that each back end takes.',
      label: { field: 'backEnd', title: 'Back end' },
      value: { field: 'seconds', title: 'Seconds', format: 'precise' },
    },
  );
}

/** A fit quicker than this many seconds is drawn at it, since a logarithmic axis has no zero. */
const INSTANT = 0.001;

/** @param unit That of the error: `dollars` or `minutes`. */
export function errorAgainstTimeChart(
  fits: readonly { model: string; seconds: number; rmse: number }[],
  unit = 'dollars',
): Chart {
  const points = fits.map((fit) => ({ ...fit, seconds: Math.max(INSTANT, fit.seconds) }));
  const powers = [INSTANT, ...points.map(({ seconds }) => seconds)].map(Math.log10);
  const ticks = Array.from({ length: Math.ceil(Math.max(...powers)) + 4 }, (_, at) => 10 ** (at - 3));
  const domain: [number, number] = [INSTANT / 5, ticks[ticks.length - 1] * 3];
  const top = Math.max(0, ...points.map(({ rmse }) => rmse)) * 1.12;
  return scatterChart(points, {
    title: 'Error against training time',
    subtitle: 'Lower is more accurate, and further left is quicker to fit.',
    alt: 'A point for each model, by the seconds that its fit took and its error on the test trips.',
    x: { field: 'seconds', title: 'Training time (seconds, log scale)', format: 'precise', scale: 'log', ticks, domain },
    y: { field: 'rmse', title: `Test RMSE (${unit})`, format: unit === 'dollars' ? 'money' : 'decimal', domain: [0, top] },
    label: { field: 'model', title: 'Model' },
  });
}
