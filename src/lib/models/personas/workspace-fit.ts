import { fingerprint } from '../../core/fingerprint.js';
import { step } from '../../core/progress.js';
import { requireColumns } from '../../lake/require-columns.js';
import { sampleOf, TRIP_ORDER } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { fitterOf } from '../fitters/choose-fitter.js';
import { kernelOptions } from '../kernel-options.js';
import { fitInSpace, personaSettings, type PersonaFit, type PersonaSettings } from './fit.js';
import { MEASURE_COLUMNS } from './model.js';
import { spaceSettings, tripSpace, type SpaceSettings, type TripSpace } from './space.js';

/** The last sample read from each workspace: every step of the clustering starts from it. */
const lastRead = new WeakMap<Workspace, { key: string; space: TripSpace }>();

/** A workspace's sample of trips as points. They are in random order, so the first rows are a fair sample too. */
export async function readSpace(workspace: Workspace, settings: SpaceSettings): Promise<TripSpace> {
  requireColumns(workspace, 'Clustering', ...Object.values(MEASURE_COLUMNS));
  const wanted = spaceSettings(settings);
  const key = fingerprint([workspace.fingerprint, wanted]);
  const last = lastRead.get(workspace);
  if (last?.key === key) return last.space;
  const where = sampleOf(wanted.sample, workspace.trips);
  const request = { select: MEASURE_COLUMNS, from: 'silver', where, orderBy: `${TRIP_ORDER}, duration_min` };
  const space = tripSpace((await workspace.engine.columns(request)).columns, wanted);
  lastRead.set(workspace, { key, space });
  return space;
}

/** A workspace's personas, fitted once for each choice of settings and fitter. */
export function fitWorkspace(
  workspace: Workspace,
  settings: PersonaSettings,
  fitter = fitterOf(workspace),
): Promise<PersonaFit> {
  const wanted = personaSettings(settings);
  return workspace.cached('personas', { ...wanted, by: fitter.name }, async () => {
    step(workspace.task, `Finding ${wanted.k} personas`);
    return fitInSpace(await readSpace(workspace, wanted), wanted.k, kernelOptions(workspace), { fitter });
  });
}
