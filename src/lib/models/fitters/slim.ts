// Trees learn from bins and one column of targets. Once those are made, most floats of a large training set can go.

import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { sharedFloat32 } from '../../core/shared-array.js';
import type { BinnedDataset } from '../../ml/trees/binning.js';
import type { TripColumns } from '../features/trip-columns.js';
import { partsOf } from '../training/experiment.js';
import { outcomesOf, type Experiment, type TrainingSet } from './fitter.js';
import { binsOf, fitTrees } from './kernel-fitter.js';

/**
 * An experiment of taxilab's own fitter that gives the same fits, but holds only the first `kept` training trips as
 * floats. So a linear model must ask for no more. It takes a way to prepare the whole, which nothing else may hold.
 */
export async function slimExperiment(prepare: () => Promise<Experiment>, kept: number): Promise<Experiment> {
  const { experiment, binning } = await slim(prepare, kept);
  // A failure is met by the fit that needs the bins. Given threads, the fits before it run while they are made.
  const done = binning.catch(() => undefined);
  if (experiment.options.threads === 1) await done;
  return experiment;
}

/** With fewer times the trips that are kept, their copy would cost more than it saves. */
const WORTH_SLIMMING = 4;

async function slim(
  prepare: () => Promise<Experiment>,
  kept: number,
): Promise<{ experiment: Experiment; binning: Promise<unknown> }> {
  const whole = await prepare();
  const { all, target, split, options } = whole;
  const rows = split.rows.training;
  const bins = binsOf({ ...whole, options: { threads: options.threads, signal: options.signal } });
  if (rows < WORTH_SLIMMING * kept || target.twoPart) return { experiment: whole, binning: bins };
  const binning = bins.then(afterCollecting);
  const trainingSet = await fromBins(whole, binning);

  // A column may be an input, a feature and the truth at once.
  const copies = new Map<Float32Array, Float32Array>();
  const length = all.data.rows - rows + kept;
  const cut = (column: Float32Array) => {
    const known = copies.get(column);
    if (known) return known;
    const copy = sharedFloat32(length);
    copy.set(column.subarray(0, kept));
    copy.set(column.subarray(rows), kept);
    copies.set(column, copy);
    return copy;
  };
  const trips = {
    rows: length,
    columns: Object.fromEntries(
      Object.entries(all.trips.columns).map(([name, column]) => [name, cut(column)]),
    ) as TripColumns['columns'],
    own: new Map([...all.trips.own].map(([name, column]) => [name, cut(column)])),
  };
  const data = { ...all.data, rows: length, columns: all.data.columns.map(cut) };
  const parts = partsOf(
    { trips, data, actual: cut(all.actual) },
    { ...split, rows: { ...split.rows, training: kept } },
  );
  return { experiment: { target, split, options, trainingSet, ...parts }, binning };
}

async function afterCollecting(bins: BinnedDataset): Promise<BinnedDataset> {
  await setImmediate();
  // V8 doesn't count shared arrays, and so would be in no hurry to free them.
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return bins;
}

async function fromBins(whole: Experiment, bins: Promise<BinnedDataset>): Promise<TrainingSet> {
  const { trainingSet, target, split } = whole;
  const [truth, offset] = [await trainingSet.mean(whole), await trainingSet.mean(whole, target.offset)];
  const values = outcomesOf(whole.all, target, 'rest', split.rows.training + split.rows.validation);
  return {
    ...trainingSet,
    mean: (_experiment, feature) => Promise.resolve(feature === undefined ? truth : offset),
    fit: async (experiment, learner, outcome) =>
      learner.kind === 'linear'
        ? trainingSet.fit(experiment, learner, outcome)
        : fitTrees({ bins: await bins, values, trainingRows: split.rows.training }, learner, experiment.options),
  };
}
