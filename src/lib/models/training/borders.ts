import { InputError } from '../../core/errors.js';
import { warn } from '../../core/progress.js';
import type { Workspace } from '../../lake/workspace.js';
import { bordersOf, type Border } from '../../tlc/zones/borders.js';
import { readZoneShapes } from '../../tlc/zones/read.js';
import { readsOf, type TripModel } from '../trip-model.js';

/** The borders by which a saved model places coordinates. It has none if it reads no zones, or there are no shapes. */
export async function bordersFor(workspace: Workspace, model: TripModel): Promise<Border[] | undefined> {
  const { shapes } = workspace.zoneFiles;
  const reads = [...readsOf(model).inputs, ...(model.target.own?.reads ?? [])];
  if (shapes === undefined || !reads.some((name) => name.endsWith('_zone_id'))) return undefined;
  try {
    return await workspace.cached('borders', shapes, async () => bordersOf((await readZoneShapes(shapes)).shapes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(workspace.task, `${error.problem} The model won't understand coordinates.`);
    return undefined;
  }
}
