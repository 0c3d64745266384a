import { Option, type Command } from 'commander';
import { listOf } from '../../lib/core/format.js';
import { warn } from '../../lib/core/progress.js';
import type { ModelChoice } from '../../lib/models/targets.js';
import { SERVICES, type Service } from '../../lib/tlc/services.js';
import { jsonOption } from '../arguments.js';
import { addModelOptions, choiceOf } from '../model-options.js';
import { printResult, terminalTask } from '../terminal.js';
import { addWorkspaceOptions } from '../workspace-options.js';

export function register(program: Command): void {
  addWorkspaceOptions(addModelOptions(program.command('export')), 'out')
    .description('write the boosted model for another library to serve')
    .addOption(new Option('--format <name>', 'the format').choices(['lightgbm']).default('lightgbm'))
    .requiredOption('--save <file>', 'the file to write')
    .addOption(new Option('--service <name>', 'picks the taxi or the for-hire tip model').choices(SERVICES))
    .addOption(jsonOption())
    .action(async (flags: ModelChoice & { out: string; save: string; service?: Service; json?: boolean }) => {
      const { loadModels } = await import('../../lib/models/serving/saved-models.js');
      const { exportLightGbm } = await import('../../lib/models/serving/export.js');
      const result = await exportLightGbm(await loadModels(choiceOf(flags)), {
        save: flags.save,
        service: flags.service,
      });
      const task = terminalTask();
      for (const warning of result.warnings) warn(task, warning);
      printResult(flags, result, () => [
        `Wrote ${listOf(result.files)}.`,
        `Inputs, in order: ${result.features.join(', ')}.`,
        ...Object.entries(result.levels).map(
          ([name, levels]) => `Codes of ${name}, from 0: ${JSON.stringify(levels)}.`,
        ),
        ...(result.estimate ? [`The estimate that the trees correct: ${result.estimate}.`] : []),
        'docs/export.md says how to compute them.',
      ]);
    });
}
