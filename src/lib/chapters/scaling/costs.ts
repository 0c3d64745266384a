import { ranked, sumOf } from '../../trips/groups.js';
import type { BackEndTime } from './questions/back-ends.js';
import { stageCosts, type StageCost } from '../../lake/stage-times.js';
import { LacksData } from '../../core/errors.js';
import { bytes, count, decimal, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Selection } from '../../lake/workspace.js';
import { table, type TextTable } from '../../charts/table.js';
import { anyBusy, overlap } from '../../charts/timed-text.js';
import { TOO_BUSY } from './curves.js';
import { allQuiet } from './questions/timing.js';
import type { TimedFit } from './questions/training.js';

/** Float32 sums on different back ends differ by about this share. */
const SAME_INERTIA = 1e-3;

const duration = (seconds: number) =>
  seconds < 0.001 ? 'under 0.001 s' : `${decimal(seconds, seconds < 1 ? 3 : 1)} s`;

/** The stages that a report has timed on these trips. */
export async function timedStages(selection: Selection): Promise<StageCost[]> {
  const workspace = await selection.resolve();
  const stages = await stageCosts(workspace);
  if (stages.length > 0) return stages;
  const remedy = 'Running taxilab report with no selection times each of them.';
  throw new LacksData('No stage has been timed on these trips.', remedy);
}

export function stageTable(stages: readonly StageCost[]): TextTable {
  return table(stages, {
    Stage: ({ stage }) => stage,
    Seconds: ({ seconds }) => decimal(seconds),
    ...(overlap(stages) && {
      'CPU seconds': ({ cpu_seconds }: StageCost) => decimal(cpu_seconds ?? null),
      Ran: ({ side_by_side }: StageCost) => (side_by_side ? 'beside others' : 'alone'),
    }),
    'Peak memory (MB)': ({ peak_mb }) => count(peak_mb),
    ...(anyBusy(stages) && { Machine: ({ busy }: StageCost) => (busy ? 'busy' : '') }),
  });
}

/** Why some times support no conclusion. @param what For use after "during". */
function doubt(times: readonly { busy?: boolean }[], what: string): Markdown {
  const why = anyBusy(times) ? md`**The machine was busy**` : md`Nothing recorded how busy the machine was`;
  return md`${why} during ${what}, so no conclusion is drawn from those times.`;
}

export function stageAnswer(stages: readonly StageCost[], trips: number): Markdown {
  const peak = Math.max(...stages.map(({ peak_mb }) => peak_mb ?? 0));
  const memory = peak > 0 && md`No process of taxilab’s own held more than ${bytes(peak * 1e6)}.`;
  if (!allQuiet(stages)) {
    const some = stages.every(({ busy }) => busy) || !anyBusy(stages) ? 'these stages' : 'some of these stages';
    return joinMarkdown([doubt(stages, some), md`A report in a new workspace measures them again.`, memory]);
  }
  // Seconds that overlap can't be added up, and each depends on what ran beside it.
  const byCpu = overlap(stages);
  const costOf = ({ seconds, cpu_seconds = seconds }: StageCost) => (byCpu ? cpu_seconds : seconds);
  const total = sumOf(stages, costOf);
  const [slowest] = ranked(stages, costOf);
  return joinMarkdown([
    md`On ${plural(trips, 'trip')}, the ${stages.length > 1 ? `${stages.length} stages` : 'one stage'} timed so far took **${duration(total)}**${byCpu ? ' of processor time, over all cores' : ''}.`,
    stages.length > 1 &&
      md`The slowest is “${slowest.stage}”, with ${percent(costOf(slowest) / total, 0)} of the time.`,
    byCpu && md`Chapters ran side by side, so their seconds on the clock overlap.`,
    memory,
  ]);
}

export function backEndAnswer(times: readonly BackEndTime[]): Markdown {
  if (anyBusy(times)) return TOO_BUSY;
  const [quickest, ...others] = ranked(
    times.filter(({ ownStart }) => !ownStart),
    ({ seconds }) => -seconds,
  );
  const spark = times.find(({ ownStart }) => ownStart);
  const slowest = others[others.length - 1];
  const agree = others.every(({ inertia }) => Math.abs(inertia / quickest.inertia - 1) < SAME_INERTIA);
  return joinMarkdown([
    md`The same k-means takes ${duration(quickest.seconds)} on “${quickest.backEnd}”, and **${decimal(slowest.seconds / quickest.seconds)} times** as long on “${slowest.backEnd}”.`,
    md`Their sums of squares ${agree ? 'agree to within' : 'differ by more than'} ${percent(SAME_INERTIA)}.`,
    spark &&
      md`Spark’s MLlib takes ${duration(spark.seconds)} on its server, which includes finding a start of its own.`,
  ]);
}

export function trainingAnswer(costs: readonly TimedFit[]): Markdown {
  if (!allQuiet(costs)) return doubt(costs, 'these fits');
  const chosen = costs.find((cost) => cost.chosen) ?? costs[0];
  const rival = ranked(costs, ({ rmse }) => -rmse).find(({ seconds }) => seconds < chosen.seconds);
  const fit = ({ seconds, rmse }: TimedFit) => `${duration(seconds)} for a test RMSE of ${money(rmse)}`;
  return joinMarkdown([
    md`The chosen fare model (${chosen.name.toLowerCase()}) takes ${fit(chosen)}.`,
    rival && md`The best of the quicker ones (${rival.name.toLowerCase()}) takes ${fit(rival)}.`,
    overlap(costs) && md`Other chapters shared the cores with these fits, which are quicker alone.`,
  ]);
}
