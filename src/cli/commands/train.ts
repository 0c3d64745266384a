import { join } from 'node:path';
import type { Command } from 'commander';
import { table } from '../../lib/charts/table.js';
import { count, decimal, percent } from '../../lib/core/format.js';
import { modelFile, isYesNo, standardTarget } from '../../lib/models/targets.js';
import type { TrainRequest, Saved } from '../../lib/models/training/train.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { amountOf, preTripOption } from '../model-options.js';
import { printResult, terminalTask } from '../terminal.js';
import { textTable } from '../../lib/charts/text-table.js';
import {
  addWorkspaceOptions,
  workspaceOptionsOf,
  type WorkspaceFlags,
  addSelectionOptions,
  selectionOf,
} from '../workspace-options.js';

export function register(program: Command): void {
  addSelectionOptions(addWorkspaceOptions(program.command('train')))
    .description('fit four kinds of model, and save the best')
    .option('--target <column>', 'fare, total, tip or duration; or any column of numbers, or of yes and no', 'fare')
    .addOption(preTripOption())
    .option('--features <columns...>', 'what to predict it from (default: the standard features)')
    .option('--name <name>', 'saves it under this name, for predict --model and export --model')
    .option(
      '--max-rows <n>',
      'the most trips to train on (default: all on Spark; else all that memory allows for the fare, and 1,000,000 for others)',
      wholeArgument(100),
    )
    .addOption(jsonOption())
    .action(async (flags: WorkspaceFlags & TrainRequest & { json?: boolean }) => {
      const { openWorkspace } = await import('../../lib/lake/open-workspace.js');
      const { trainChosen } = await import('../../lib/models/training/train.js');
      const { name, target, features, preTrip, maxRows } = flags;
      const options = { name, target, features, preTrip, maxRows, ...selectionOf(flags) };
      const workspace = await openWorkspace({ ...workspaceOptionsOf(flags), ...terminalTask() });
      const trained = await trainChosen(workspace, options).finally(() => workspace.close());
      const [first, ...also] = trained.map((one) => summaryOf(one, flags.out));
      printResult(flags, { ...first, also }, () =>
        trained.flatMap((one) => ['', ...describe(one, flags.out)]).slice(1),
      );
    });
}

function summaryOf({ model, target: trainedTarget, evaluation, warnings, leftOut }: Saved, out: string) {
  const { best, models, rows, testMonths, coverage } = evaluation;
  const scores = Object.entries(models).map(([name, { rmse, mae, r2 }]) => [name, { rmse, mae, r2 }] as const);
  // The route's usual value is a yardstick that is never saved, so programs that go through `models` don't meet it.
  const { route, ...candidates } = Object.fromEntries(scores);
  return {
    best,
    models: candidates,
    route,
    name: model.target.id,
    target: trainedTarget.own ? trainedTarget.column : trainedTarget.id,
    fittedBy: model.fittedBy,
    rows: { ...rows, training: model.trainingRows },
    testMonths,
    coverage,
    ...evaluation.chances,
    warnings: [...warnings, ...leftOut],
    file: join(out, modelFile(model.target)),
  };
}

function describe(trained: Saved, out: string): string[] {
  const { model, evaluation } = trained;
  const { best, rows, testMonths, coverage, file } = summaryOf(trained, out);
  const amount = isYesNo(model.target) ? (error: number) => decimal(error, 3) : amountOf(model.target);
  const available = evaluation.available.training;
  const months = testMonths.length > 0 ? ` of ${testMonths.join(', ')}` : '';
  return [
    `The ${model.target.label} model, on ${count(rows.test)} ${model.synthetic ? 'synthetic ' : ''}test trips${months}${model.selection ? ` ${model.selection}` : ''}:`,
    '',
    ...textTable(
      table(Object.entries(evaluation.models), {
        Model: ([name]) => name,
        RMSE: ([, { rmse }]) => amount(rmse),
        MAE: ([, { mae }]) => amount(mae),
        'R²': ([, { r2 }]) => decimal(r2, 3),
      }),
    ),
    '',
    `Saved ${best}, chosen on ${count(rows.validation)} validation trips, as ${file}.`,
    `It was fitted ${model.fittedBy === 'mllib' ? 'by Spark’s MLlib ' : ''}on ${rows.training < available ? `${count(rows.training)} of the` : 'all'} ${count(available)} training trips.` +
      (coverage === null ? '' : ` Its 90% intervals held ${percent(coverage)} of the test trips.`),
    ...trained.leftOut,
    ...(evaluation.chances ? [`Its AUC is ${decimal(evaluation.chances.auc, 3)}.`] : []),
    ...(standardTarget(model.target.id) || model.target.id.includes('.')
      ? []
      : [`Use it with --model ${model.target.id}.`]),
  ];
}
