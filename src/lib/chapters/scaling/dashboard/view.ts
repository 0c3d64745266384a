import type { ScoreRow } from '../../../charts/dashboard/model-scores.js';
import { errorAgainstTimeChart } from '../../../charts/error-against-time.js';
import { anyBusy, overlap } from '../../../charts/timed-text.js';
import type { Timing } from '../questions/curves.js';
import type { StageCost } from '../../../lake/stage-times.js';
import { backEndChart, stageMemoryChart, stageTimeChart } from '../charts/cost-charts.js';
import { partitionsChart, rowsChart, strongScalingChart, weakScalingChart } from '../charts/curve-charts.js';
import { bytes, count, decimal, plural } from '../../../core/format.js';
import type { Dashboard, Headline } from '../../../charts/dashboard/dashboard.js';

/** `busy` is 1 if other programs were competing for the processor, 0 if not, and null if that is not known. */
type Flagged<Row> = Omit<Row, 'busy' | 'side_by_side'> & { busy: number | null; side_by_side?: number };

export type ScalabilitySheets = {
  stages: (Flagged<Omit<StageCost, 'cpu_seconds'>> & { cpu_seconds?: number | null })[];
  curves: Flagged<Timing>[];
  back_ends: Flagged<{ back_end: string; rows: number; seconds: number }>[];
  training: Flagged<Pick<ScoreRow, 'target' | 'model' | 'training_trips' | 'seconds' | 'rmse'>>[];
};

function stageHeadlines(stages: ScalabilitySheets['stages']): Headline[] {
  if (stages.length === 0) return [];
  // Seconds that overlap can't be added up.
  const [label, field] = overlap(stages)
    ? (['Processor time', 'cpu_seconds'] as const)
    : (['Time', 'seconds'] as const);
  const seconds = stages.reduce((sum, stage) => sum + (stage[field] ?? stage.seconds), 0);
  const peak = Math.max(...stages.map(({ peak_mb }) => peak_mb ?? -Infinity));
  const name = stages.length === 1 ? stages[0].stage : plural(stages.length, 'stage');
  return [
    ...(anyBusy(stages) ? [] : [{ label, values: [{ value: `${decimal(seconds)} s`, name }] }]),
    { label: 'Peak memory', values: [{ value: bytes(peak * 1e6) }] },
  ];
}

function curveHeadlines(curves: ScalabilitySheets['curves']): Headline[] {
  if (anyBusy(curves)) return [];
  const threads = Math.max(0, ...curves.map((run) => run.threads));
  const widest = curves.filter((run) => run.experiment === 'strong' && run.threads === threads);
  const each = (label: string, write: (run: Flagged<Timing>) => string) => ({
    label,
    values: widest.map((run) => ({ value: write(run), name: run.work })),
  });
  return [
    ...(threads > 1 ? [each(`Speed-up on ${threads} threads`, ({ ratio }) => `${decimal(ratio, 2)}×`)] : []),
    ...(threads > 0
      ? [each('Rows a second', ({ rows, seconds }) => count(Number((rows / seconds).toPrecision(3))))]
      : []),
  ];
}

export const SCALABILITY: Dashboard<ScalabilitySheets> = {
  id: 'scalability',
  title: 'Scalability',
  about: 'Where the time and memory go, and what more threads and more rows do to them.',
  filters: [
    { field: 'stage', label: 'Stage', all: 'All stages' },
    { field: 'work', label: 'Timed work', all: 'All work' },
    { field: 'target', label: 'What is predicted' },
  ],
  headlines: ({ stages, curves }) => [...stageHeadlines(stages), ...curveHeadlines(curves)],
  panels: [
    { picks: 'stage', draw: ({ stages }) => stageTimeChart(stages) },
    { picks: 'stage', draw: ({ stages }) => stageMemoryChart(stages) },
    { draw: ({ curves }) => strongScalingChart(curves) },
    { draw: ({ curves }) => weakScalingChart(curves) },
    { draw: ({ curves }) => rowsChart(curves) },
    { draw: ({ curves }) => partitionsChart(curves), whenEmpty: 'Only the SQL summary reads files.' },
    { draw: ({ training }) => errorAgainstTimeChart(training.map((row) => ({ ...row, name: row.model }))) },
    { draw: ({ back_ends }) => backEndChart(back_ends.map((row) => ({ ...row, backEnd: row.back_end }))) },
  ],
};
