// Explanations of the standard fare models, which are fitted only if no chapter or command has done so on these trips.

import type { Selection } from '../../lake/workspace.js';
import type { Trip } from '../serving/trip.js';
import { TARGETS } from '../targets.js';
import { fitTarget } from '../training/fit-target.js';
import { limeOfTrip, type LimeComparisonOptions } from './compare-with-lime.js';
import { explainTrips, type Explained } from './explain-model.js';
import { explainOneTrip } from './explain-trip.js';
import type { LimeComparison, ModelExplanation, Waterfall } from './explanation.js';

export interface ExplainOptions {
  /** Explains the models that know only zones and the time of departure. Default false. */
  preTrip?: boolean;
  /** How many test trips are explained. Default 1,000. */
  sampleRows?: number;
}

async function boostedFares(trips: Selection, preTrip = false): Promise<Explained> {
  const [workspace, target] = [await trips.resolve(), preTrip ? TARGETS['fare-pre-trip'] : TARGETS.fare];
  return { workspace, target, model: (await fitTarget(workspace, target)).model, kind: 'gbt' };
}

export async function explainModel(
  trips: Selection,
  { preTrip, sampleRows }: ExplainOptions = {},
): Promise<ModelExplanation> {
  return explainTrips(await boostedFares(trips, preTrip), sampleRows);
}

export async function explainTrip(trips: Selection, trip: Trip): Promise<Waterfall> {
  return explainOneTrip(await boostedFares(trips), trip);
}

export async function compareWithLime(
  trips: Selection,
  trip: Trip,
  options?: LimeComparisonOptions,
): Promise<LimeComparison> {
  return limeOfTrip(await boostedFares(trips), trip, options);
}
