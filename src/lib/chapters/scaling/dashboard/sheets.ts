import { NO_MODELS, evaluatedTargets, scoreRows } from '../../../charts/dashboard/model-scores.js';
import { compareBackEnds } from '../questions/back-ends.js';
import { measureScaling, type Scaling } from '../questions/measure-scaling.js';
import { stageCosts } from '../../../lake/stage-times.js';
import { plural } from '../../../core/format.js';
import type { Workspace } from '../../../lake/workspace.js';
import type { Contents } from '../../../charts/dashboard/dashboard.js';
import type { ScalabilitySheets } from './view.js';
import { ifCached } from '../../../lake/if-cached.js';

const rounded = (value: number) => Number(value.toPrecision(4));

export async function scalabilityContents(workspace: Workspace): Promise<Contents<ScalabilitySheets>> {
  const scaling = await ifCached(workspace, measureScaling);
  const backEnds = (await ifCached(workspace, compareBackEnds)) ?? [];
  const scores = (await evaluatedTargets(workspace)).flatMap(({ target, evaluation }) => scoreRows(target, evaluation));
  const sheets: ScalabilitySheets = {
    stages: await stageCosts(workspace),
    curves: (scaling?.timings ?? []).map((run) => ({
      ...run,
      seconds: rounded(run.seconds),
      ratio: rounded(run.ratio),
    })),
    back_ends: backEnds.map(({ backEnd, rows, seconds }) => ({ back_end: backEnd, rows, seconds: rounded(seconds) })),
    training: scores
      .filter(({ unit }) => unit === 'dollars')
      .map(({ target, model, training_trips, seconds, rmse }) => ({ target, model, training_trips, seconds, rmse })),
  };
  return {
    sheets,
    columns: {
      stages: ['stage', 'seconds', 'peak_mb'],
      curves: ['experiment', 'work', 'threads', 'rows', 'partitions', 'seconds', 'ratio'],
      back_ends: ['back_end', 'rows', 'seconds'],
      training: ['target', 'model', 'training_trips', 'seconds', 'rmse'],
    },
    notes: [
      curvesNote(scaling),
      ...(sheets.stages.length === 0 ? ['No stage has been timed on these trips. A report does that.'] : []),
      ...(scores.length === 0 ? [NO_MODELS] : []),
    ],
  };
}

function curvesNote(scaling: Scaling | undefined): string {
  if (!scaling) return 'This machine has not been timed, so no curve is shown. Chapter 8 does that.';
  const where = `${scaling.machine.processor}, with ${plural(scaling.threads, 'thread')}`;
  const single = scaling.threads === 1 ? ' One thread gives no strong or weak scaling.' : '';
  return `Curves and back ends were timed on made-up rows, on ${where}.${single}`;
}
