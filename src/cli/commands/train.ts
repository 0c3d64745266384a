import { join } from 'node:path';
import type { Command } from 'commander';
import { table } from '../../lib/charts/table.js';
import { count, decimal, percent } from '../../lib/core/format.js';
import { modelFile } from '../../lib/models/targets.js';
import type { Trained, TrainOptions } from '../../lib/models/training/train.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { addModelOptions, amountOf } from '../model-options.js';
import { printResult, terminalTask } from '../terminal.js';
import { textTable } from '../../lib/charts/text-table.js';
import { addWorkspaceOptions, workspaceOptionsOf, type WorkspaceFlags } from '../workspace-options.js';

export function register(program: Command): void {
  addWorkspaceOptions(addModelOptions(program.command('train')))
    .description('fit four kinds of model, and save the best')
    .option(
      '--max-rows <n>',
      'the most trips to train on (default: all on Spark; else all that memory allows for the fare, and 1,000,000 for others)',
      wholeArgument(100),
    )
    .addOption(jsonOption())
    .action(async (flags: WorkspaceFlags & TrainOptions & { json?: boolean }) => {
      const { openWorkspace } = await import('../../lib/lake/open-workspace.js');
      const { trainModels } = await import('../../lib/models/training/train.js');
      const workspace = await openWorkspace({ ...workspaceOptionsOf(flags), ...terminalTask() });
      const trained = await trainModels(workspace, flags).finally(() => workspace.close());
      const [first, ...also] = trained.map((one) => summaryOf(one, flags.out));
      printResult(flags, { ...first, also }, () =>
        trained.flatMap((one) => ['', ...describe(one, flags.out)]).slice(1),
      );
    });
}

function summaryOf({ model, evaluation }: Trained, out: string) {
  const { best, models, rows, testMonths, coverage } = evaluation;
  const scores = Object.entries(models).map(([name, { rmse, mae, r2 }]) => [name, { rmse, mae, r2 }] as const);
  return {
    best,
    models: Object.fromEntries(scores),
    target: model.target.id,
    fittedBy: model.fittedBy,
    rows: { ...rows, training: model.trainingRows },
    testMonths,
    coverage,
    file: join(out, modelFile(model.target)),
  };
}

function describe(trained: Trained, out: string): string[] {
  const { model, evaluation } = trained;
  const { best, models, rows, testMonths, coverage, file } = summaryOf(trained, out);
  const amount = amountOf(model.target.name);
  const available = evaluation.available.training;
  const months = testMonths.length > 0 ? ` of ${testMonths.join(', ')}` : '';
  return [
    `The ${model.target.label} model, on ${count(rows.test)} ${model.synthetic ? 'synthetic ' : ''}test trips${months}:`,
    '',
    ...textTable(
      table(Object.entries(models), {
        Model: ([name]) => name,
        RMSE: ([, { rmse }]) => amount(rmse),
        MAE: ([, { mae }]) => amount(mae),
        'R²': ([, { r2 }]) => decimal(r2, 3),
      }),
    ),
    '',
    `Saved ${best}, the best on ${count(rows.validation)} validation trips, as ${file}.`,
    `It was fitted ${model.fittedBy === 'mllib' ? 'by Spark’s MLlib ' : ''}on ${rows.training < available ? `${count(rows.training)} of the` : 'all'} ${count(available)} training trips.` +
      (coverage === null ? '' : ` Its 90% intervals held ${percent(coverage)} of the test trips.`),
  ];
}
