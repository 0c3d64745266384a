import { TRIP_ORDER, sampleOf } from '../../lake/sampling.js';
import type { Selection } from '../../lake/workspace.js';
import { featureColumn, inputsOf } from '../../models/features/features.js';
import { readTrips } from '../../models/features/trip-columns.js';

const SAMPLE_ROWS = 10_000;

/** Those of taxilab's own features in which a sample of the trips differ, so that one list serves any data. */
export async function usableFeatures(selection: Selection, names: readonly string[]): Promise<string[]> {
  const workspace = await selection.resolve();
  const source = { from: 'silver', where: sampleOf(SAMPLE_ROWS, workspace.trips), orderBy: TRIP_ORDER };
  const trips = await readTrips(workspace.engine, inputsOf(names), source);
  return names.filter((name) => new Set(featureColumn(name, trips)).size > 1);
}
