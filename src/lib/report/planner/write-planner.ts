import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { step, warn } from '../../core/progress.js';
import type { Workspace } from '../../lake/workspace.js';
import { readModel } from '../../models/model-file.js';
import { packQuote } from '../../models/quote/quote-models.js';
import { TARGETS, type Target } from '../../models/targets.js';
import { idOf } from '../../models/training/train.js';
import type { TripModel } from '../../models/trip-model.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { PLANNER, plannerPage } from './page.js';

/** Writes the trip planner into the report's folder, if a pre-trip model of these trips has been saved. It fits none. */
export async function writePlanner(workspace: Workspace, reportFolder: string): Promise<DashboardLink | undefined> {
  const fare = await currentModel(workspace, TARGETS['fare-pre-trip']);
  if (!fare) return undefined;
  step(workspace.task, 'Writing the trip planner', 0, 1);
  const duration = await currentModel(workspace, TARGETS.duration);
  const [script, style] = await Promise.all(
    ['js', 'css'].map((kind) => readFile(new URL(`assets/planner.${kind}`, import.meta.url), 'utf8')),
  );
  const trips = { synthetic: workspace.synthetic, selection: workspace.selection?.about };
  const page = plannerPage(packQuote({ models: [fare], duration }), trips, { script, style });
  await writeFile(join(reportFolder, PLANNER.href), page);
  return PLANNER;
}

async function currentModel(workspace: Workspace, target: Target): Promise<TripModel | undefined> {
  try {
    const model = await readModel(workspace.dir, { id: idOf(workspace, target) });
    return model?.fingerprint === workspace.fingerprint ? model : undefined;
  } catch (error) {
    // The rest of the report doesn't depend on this file.
    if (!(error instanceof InputError)) throw error;
    warn(workspace.task, `The trip planner lacks a model. ${error.message}`);
    return undefined;
  }
}
