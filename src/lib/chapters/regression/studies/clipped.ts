import { TRIP_ORDER } from '../../../lake/sampling.js';
import type { Selection } from '../../../lake/workspace.js';
import { regressionMetrics, type RegressionMetrics } from '../../../ml/validation/metrics.js';
import { readTrips } from '../../../models/features/trip-columns.js';
import { kernelOptions } from '../../../models/kernel-options.js';
import { heldToTariff } from '../../../models/meter.js';
import { predictWith } from '../../../models/predictor.js';
import { TARGETS } from '../../../models/targets.js';
import { inputsToRead } from '../../../models/training/experiment.js';
import { fitTarget } from '../../../models/training/fit-target.js';
import { featuresOf } from '../../../models/trip-model.js';

/** The saved fare model's errors as they would be if cleaning had clipped no fare. */
export interface UnclippedErrors extends Pick<RegressionMetrics, 'rmse' | 'mae'> {
  /** The trips that were clipped. */
  clipped: number;
}

/** The model saw none of the clipped trips, so all are scored, and weighed against all the kept ones. */
export async function errorsWithClipped(selection: Selection): Promise<UnclippedErrors> {
  const workspace = await selection.resolve();
  const { model, evaluation } = await fitTarget(workspace, TARGETS.fare);
  const tested = evaluation.models[model.best];
  const source = {
    from: 'rejected',
    where: "reason = 'fare_outlier' AND distance_miles IS NOT NULL",
    orderBy: TRIP_ORDER,
  };
  const trips = await readTrips(workspace.engine, inputsToRead(workspace, TARGETS.fare), source);
  if (trips.rows === 0) return { clipped: 0, rmse: tested.rmse, mae: tested.mae };
  const predicted = await predictWith(model.predictors[model.best], featuresOf(model, trips), kernelOptions(workspace));
  const wild = regressionMetrics(trips.columns.fare, heldToTariff(model, trips, predicted));
  const { training, validation, test } = evaluation.available;
  const share = trips.rows / (trips.rows + training + validation + test);
  const blend = (kept: number, clipped: number) => (1 - share) * kept + share * clipped;
  return {
    clipped: trips.rows,
    rmse: Math.sqrt(blend(tested.rmse ** 2, wild.rmse ** 2)),
    mae: blend(tested.mae, wild.mae),
  };
}
