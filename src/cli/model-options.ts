// The flags that pick a model, shared by train, predict and export.
import { Option, type Command } from 'commander';
import { TARGET_NAMES } from '../lib/models/targets.js';

export function addModelOptions(command: Command): Command {
  return command
    .addOption(new Option('--target <name>', 'what to predict').choices(TARGET_NAMES).default('fare'))
    .option('--pre-trip', 'the model that knows only zones and the time of departure (duration always does)');
}
