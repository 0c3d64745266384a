import { TRIP_ORDER } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { featureColumn } from '../features/features.js';
import { readTrips } from '../features/trip-columns.js';
import { ownColumnsOf, type Target } from '../targets.js';
import { featuresOf, type TripModel } from '../trip-model.js';
import { inputsToRead, type Part } from './experiment.js';
import { planSplit, type PartName } from './split.js';

/** A model, with the trips and the target that it was fitted on. */
export interface Fitted {
  workspace: Workspace;
  target: Target;
  model: TripModel;
}

/** Up to `rows` of the trips that a model was trained, validated or tested on, chosen at random, with its features. */
export async function sampleTrips({ workspace, target, model }: Fitted, rows: number, part: PartName): Promise<Part> {
  const { where } = await planSplit(workspace, target, model.trainingRows);
  const from = `(SELECT * FROM silver WHERE ${where[part]} ORDER BY ${TRIP_ORDER} LIMIT ${Math.floor(rows)})`;
  const source = { from, orderBy: TRIP_ORDER };
  const trips = await readTrips(workspace.engine, inputsToRead(workspace, target), source, ownColumnsOf(target));
  return { trips, data: featuresOf(model, trips), actual: featureColumn(target.column, trips) };
}
