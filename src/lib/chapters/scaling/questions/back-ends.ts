import { plural } from '../../../core/format.js';
import { step } from '../../../core/progress.js';
import { loadMllib } from '../../../engine/spark/ml/load.js';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import { kMeansFrom } from '../../../ml/cluster/k-means.js';
import type { KMeans } from '../../../ml/cluster/lloyd.js';
import { firstPoints, type Points } from '../../../ml/cluster/points.js';
import { tensorKMeans } from '../../../ml/cluster/tensor-k-means.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { stepsFrom } from '../../../trips/trips.js';
import { checkTimingOptions, thisMachine, type TimingOptions } from './machine.js';
import { K_MEANS, madeUpTrips } from './made-up-rows.js';
import { allQuiet, leastSeconds, watchingLoad } from './timing.js';

/** One back end's run of the same k-means. */
export interface BackEndTime {
  backEnd: string;
  rows: number;
  iterations: number;
  seconds: number;
  /** The within-cluster sum of squares, which shows that all found the same clusters. */
  inertia: number;
  /** True for MLlib, which can't be given a start, and so finds other clusters. */
  ownStart?: boolean;
  /** True if other programs were competing for the processor. */
  busy?: boolean;
}

/** Times k-means on taxilab's kernels, on TensorFlow.js, and on Spark if that is the engine. Default: 200,000 rows, 2 seconds. */
export async function compareBackEnds(selection: Selection, options: TimingOptions = {}): Promise<BackEndTime[]> {
  const workspace = await selection.resolve();
  const { rows = 200_000, seconds = 2 } = options;
  checkTimingOptions({ rows, seconds });
  const { threads } = workspace;
  const measure = async () => {
    const trips = madeUpTrips(rows);
    const times = await watchingLoad({ threads, seconds }, (allowed) => timeOwn(workspace, trips, allowed));
    if (fitterOf(workspace).name !== 'mllib') return times;
    // A local Spark would itself count as another program.
    return [...times, { ...(await timeMllib(workspace, trips)), busy: times[0].busy }];
  };
  return workspace.cached('back-ends', { machine: thisMachine(), threads, rows, seconds }, measure, allQuiet);
}

async function timeOwn({ threads, task }: Workspace, trips: Points, seconds: number): Promise<BackEndTime[]> {
  const { rows } = trips;
  const { start, iterations } = K_MEANS;
  const settings = { iterations, signal: task.signal };
  const few = firstPoints(trips, 100);
  const backEnds = new Map<string, (points: Points) => Promise<KMeans>>();
  for (const count of [threads, 1]) {
    const name = `WebAssembly SIMD, ${plural(count, 'thread')}`;
    backEnds.set(name, (points) => kMeansFrom(points, start, { ...settings, threads: count }));
  }
  const best = (await tensorKMeans(few, start, settings)).backend;
  backEnds.set(`TensorFlow.js, ${best}`, (points) => tensorKMeans(points, start, settings));
  backEnds.set('TensorFlow.js, wasm', (points) => tensorKMeans(points, start, { ...settings, backend: 'wasm' }));

  const times: BackEndTime[] = [];
  for (const [backEnd, fit] of backEnds) {
    step(task, 'Timing k-means on each back end', times.length, backEnds.size);
    let result = await fit(few);
    const least = await leastSeconds(async () => (result = await fit(trips)), seconds / backEnds.size);
    times.push({ backEnd, rows, iterations: result.iterations, seconds: least, inertia: result.inertia });
  }
  return times;
}

/** Sending the rows is no part of the time. MLlib runs twice, as the first run also warms up its JVM. */
async function timeMllib(workspace: Workspace, { rows, columns }: Points): Promise<BackEndTime> {
  step(workspace.task, 'Timing k-means on Spark');
  const mllib = await loadMllib(stepsFrom(workspace).whole);
  const named = Object.fromEntries(columns.map((column, at) => [`x${at}`, column]));
  await mllib.upload('made_up_trips', named);
  const settings = { k: K_MEANS.start.length, iterations: K_MEANS.iterations, tolerance: 0 };
  const fit = async () => (await mllib.kMeans({ from: 'made_up_trips', columns: Object.keys(named) }, settings)).model;
  const { iterations, inertia } = await fit();
  return {
    backEnd: 'Spark MLlib, from its own start',
    rows,
    iterations,
    seconds: await leastSeconds(fit, 0),
    inertia,
    ownStart: true,
  };
}
