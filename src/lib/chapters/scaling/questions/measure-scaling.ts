import { step } from '../../../core/progress.js';
import { inScratch } from '../../../lake/store/owned-files.js';
import type { Selection, Workspace } from '../../../lake/workspace.js';
import { plannedRuns, withRatios, type Run, type Timing } from './curves.js';
import { checkTimingOptions, thisMachine, type Machine, type TimingOptions } from './machine.js';
import { madeUpTrips } from './made-up-rows.js';
import { allQuiet, leastSeconds, watchingLoad } from './timing.js';
import { boostingWorkload, kMeansWorkload, sqlWorkload, type Size, type Workload } from './workloads.js';

export interface Scaling {
  machine: Machine;
  /** The most threads used. */
  threads: number;
  timings: Timing[];
}

const WARM_UP_ROWS = 5000;

/** Times a SQL summary, k-means and boosted trees over threads, rows and files. Default: 2,000,000 rows, 8 seconds. */
export async function measureScaling(selection: Selection, options: TimingOptions = {}): Promise<Scaling> {
  const workspace = await selection.resolve();
  const { rows = 2_000_000, seconds = 8 } = options;
  checkTimingOptions({ rows, seconds });
  const { threads } = workspace;
  const machine = thisMachine();
  const measure = async () => {
    const timings = await watchingLoad({ threads, seconds }, (allowed) => timeCurves(workspace, rows, allowed));
    return { machine, threads, timings };
  };
  return workspace.cached('scaling', { machine, threads, rows, seconds }, measure, ({ timings }) => allQuiet(timings));
}

function timeCurves({ dir, threads, task }: Workspace, rows: number, seconds: number): Promise<Timing[]> {
  return inScratch(dir, async (folder) => {
    const trips = madeUpTrips(rows);
    const sql = sqlWorkload(rows, folder, task);
    const workloads = [sql, kMeansWorkload(trips, task), boostingWorkload(trips, task)];
    const plans = workloads.map((workload) => plannedRuns(workload, threads, workload === sql));
    // Curves meet at their ends, and a run that they share is made once.
    const keyOf = (run: Run) => `${run.work} ${run.rows} ${run.threads} ${run.partitions}`;
    const total = new Set(plans.flat().map(keyOf)).size;
    const measured = new Map<string, number>();
    const times = [];
    for (const [at, workload] of workloads.entries()) {
      for (const run of plans[at]) {
        step(task, 'Timing this machine', measured.size, total);
        const time = measured.get(keyOf(run)) ?? (await timeWarm(workload, run, seconds / total));
        measured.set(keyOf(run), time);
        times.push({ ...run, seconds: time });
      }
    }
    return withRatios(times);
  });
}

/** A tiny run goes first, since starting threads and compiling kernels is no part of a curve. */
async function timeWarm(workload: Workload, size: Size, allowance: number): Promise<number> {
  await workload.seconds({ ...size, rows: WARM_UP_ROWS, partitions: 1 }, (work) => leastSeconds(work, 0));
  return workload.seconds(size, (work) => leastSeconds(work, allowance));
}
