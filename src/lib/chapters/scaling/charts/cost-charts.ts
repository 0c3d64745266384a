// These also run in the browser, on the scalability dashboard.
import type { StageCost } from '../../../lake/stage-times.js';
import { count } from '../../../core/format.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';
import { timedText, type Timed } from '../../../charts/timed-text.js';

type Stage = Pick<StageCost, 'stage' | 'seconds' | 'peak_mb'> & Timed;

const STAGE = { field: 'stage', title: 'Stage' } as const;

export function stageTimeChart(stages: readonly Stage[]): Chart {
  return barChart(stages, {
    ...timedText(stages, {
      title: 'Time of each stage',
      subtitle: 'Its first run on these trips. A fit that chapters share counts where it was first needed.',
      alt: 'Bars of the seconds that each stage of the report took.',
    }),
    label: STAGE,
    value: { field: 'seconds', title: 'Seconds' },
  });
}

export function stageMemoryChart(stages: readonly Stage[]): Chart {
  return barChart(
    stages.filter((stage) => stage.peak_mb !== null),
    {
      title: 'Peak memory of each stage',
      subtitle: 'The most that its process held at once.',
      source: '',
      alt: 'Bars of the peak memory of each stage of the report.',
      label: STAGE,
      value: { field: 'peak_mb', title: 'Peak memory (MB)', format: 'count' },
    },
  );
}

export function backEndChart(times: readonly (Timed & { backEnd: string; rows: number; seconds: number })[]): Chart {
  return barChart(
    times.toSorted((a, b) => a.seconds - b.seconds),
    {
      ...timedText(times, {
        title: 'One k-means on each back end',
        subtitle: `Four clusters in ${count(times.at(0)?.rows)} rows, from the same start. Shorter is faster.`,
        alt: 'Bars of the seconds that each back end takes.',
      }),
      label: { field: 'backEnd', title: 'Back end' },
      value: { field: 'seconds', title: 'Seconds', format: 'precise' },
    },
  );
}
