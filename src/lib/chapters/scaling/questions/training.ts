import { overlap } from '../../../charts/timed-text.js';
import { ifCached } from '../../../lake/if-cached.js';
import { stageCosts } from '../../../lake/stage-times.js';
import type { Selection, Workspace } from '../../../lake/workspace.js';
import type { Target } from '../../../models/targets.js';
import * as costs from '../../../models/training/costs.js';
import { allQuiet, watchingLoad } from './timing.js';

export type TimedFit = costs.TrainingCost & { busy?: boolean; side_by_side?: boolean };

/** A fit is timed in whichever chapter first needs it, so any busy chapter spoils it. With none on record, nothing is known. */
export async function fitsWereBusy(workspace: Workspace): Promise<boolean | undefined> {
  const chapters = (await stageCosts(workspace)).filter(({ stage }) => stage !== 'Ingest');
  if (chapters.some(({ busy }) => busy)) return true;
  return chapters.length > 0 && allQuiet(chapters) ? false : undefined;
}

/** Each of a target's models, with its test error and the time of its fit. They are fitted only if nothing has done so. */
export async function trainingCosts(selection: Selection, target: Target): Promise<TimedFit[]> {
  const workspace = await selection.resolve();
  const fit = (own: Workspace) => costs.trainingCosts(own, target);
  const stored = await ifCached(workspace, fit);
  if (!stored) return watchingLoad({ threads: workspace.threads, seconds: 0 }, () => fit(workspace));
  const busy = await fitsWereBusy(workspace);
  const shared = overlap(await stageCosts(workspace)) && { side_by_side: true };
  return stored.map((cost) => ({ ...cost, busy, ...shared }));
}
