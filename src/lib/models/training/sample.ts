import { TRIP_ORDER } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { readTrips } from '../features/trip-columns.js';
import { targetsOf } from '../targets.js';
import { featuresOf, type TripModel } from '../trip-model.js';
import { inputsToRead, type Part } from './experiment.js';
import { splitTrips, type PartName } from './split.js';

/** Up to `rows` of the trips that a model was trained, validated or tested on, chosen at random, with its features. */
export async function sampleTrips(workspace: Workspace, model: TripModel, rows: number, part: PartName): Promise<Part> {
  const targets = targetsOf({ target: model.target.name, preTrip: model.target.preTrip });
  const target = targets.find(({ id }) => id === model.target.id) ?? targets[0];
  const { where } = await splitTrips(workspace, target, model.trainingRows);
  const trips = await readTrips(workspace.engine, inputsToRead(workspace, target), {
    from: `(SELECT * FROM silver WHERE ${where[part]} ORDER BY ${TRIP_ORDER} LIMIT ${Math.floor(rows)})`,
    orderBy: TRIP_ORDER,
  });
  return { trips, data: featuresOf(model, trips), actual: trips.columns[target.column] };
}
