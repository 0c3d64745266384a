import { NO_MODELS, evaluatedTargets, scoreRows } from '../../../charts/dashboard/model-scores.js';
import { compareBackEnds } from '../questions/back-ends.js';
import { measureScaling, type Scaling } from '../questions/measure-scaling.js';
import { fitsWereBusy } from '../questions/training.js';
import { anyBusy, overlap } from '../../../charts/timed-text.js';
import { stageCosts } from '../../../lake/stage-times.js';
import { plural } from '../../../core/format.js';
import type { Workspace } from '../../../lake/workspace.js';
import type { Contents } from '../../../charts/dashboard/dashboard.js';
import type { ScalabilitySheets } from './view.js';
import { ifCached } from '../../../lake/if-cached.js';

const BUSY =
  'The machine was busy while some of these times were taken. Their charts say so, and they give no headline figure.';

const rounded = (value: number) => Number(value.toPrecision(4));
const flag = (busy: boolean | undefined) => (busy === undefined ? null : Number(busy));

export async function scalabilityContents(workspace: Workspace): Promise<Contents<ScalabilitySheets>> {
  const scaling = await ifCached(workspace, measureScaling);
  const backEnds = (await ifCached(workspace, compareBackEnds)) ?? [];
  const scores = (await evaluatedTargets(workspace)).flatMap(({ target, evaluation }) => scoreRows(target, evaluation));
  const fitsBusy = flag(await fitsWereBusy(workspace));
  const stages = await stageCosts(workspace);
  const sheets: ScalabilitySheets = {
    stages: stages.map((stage) => ({
      ...stage,
      busy: flag(stage.busy),
      cpu_seconds: stage.cpu_seconds ?? null,
      side_by_side: Number(overlap([stage])),
    })),
    curves: (scaling?.timings ?? []).map((run) => ({
      ...run,
      seconds: rounded(run.seconds),
      ratio: rounded(run.ratio),
      busy: flag(run.busy),
    })),
    back_ends: backEnds.map(({ backEnd, rows, seconds, busy }) => ({
      back_end: backEnd,
      rows,
      seconds: rounded(seconds),
      busy: flag(busy),
    })),
    training: scores
      .filter(({ unit }) => unit === 'dollars')
      .map(({ target, model, training_trips, seconds, rmse }) => ({
        target,
        model,
        training_trips,
        seconds,
        rmse,
        busy: fitsBusy,
        side_by_side: Number(overlap(stages)),
      })),
  };
  return {
    sheets,
    columns: {
      stages: ['stage', 'seconds', 'peak_mb', 'busy', 'cpu_seconds', 'side_by_side'],
      curves: ['experiment', 'work', 'threads', 'rows', 'partitions', 'seconds', 'ratio', 'busy'],
      back_ends: ['back_end', 'rows', 'seconds', 'busy'],
      training: ['target', 'model', 'training_trips', 'seconds', 'rmse', 'busy', 'side_by_side'],
    },
    notes: [
      ...(Object.values(sheets).some(anyBusy) ? [BUSY] : []),
      curvesNote(scaling),
      ...(sheets.stages.length === 0
        ? ['No stage has been timed on these trips. A report with no selection does that.']
        : []),
      ...(scores.length === 0 ? [NO_MODELS] : []),
    ],
  };
}

function curvesNote(scaling: Scaling | undefined): string {
  if (!scaling) return 'This machine has not been timed, so no curve is shown. The report’s appendix does that.';
  const where = `${scaling.machine.processor}, with ${plural(scaling.threads, 'thread')}`;
  const single = scaling.threads === 1 ? ' One thread gives no strong or weak scaling.' : '';
  return `Curves and back ends were timed on made-up rows, on ${where}.${single}`;
}
