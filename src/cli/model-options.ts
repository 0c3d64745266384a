// What train, predict and export share.
import { Option, type Command } from 'commander';
import { decimal, money } from '../lib/core/format.js';
import { TARGET_NAMES, type TargetName } from '../lib/models/targets.js';

/** Adds the flags that pick a model. */
export function addModelOptions(command: Command): Command {
  return command
    .addOption(new Option('--target <name>', 'what to predict').choices(TARGET_NAMES).default('fare'))
    .option('--pre-trip', 'the model that knows only zones and the time of departure (duration always does)');
}

/** How to write an amount of a target: `$14.55` or `12.5 min`. */
export function amountOf(target: TargetName): (amount: number) => string {
  return (amount) => (target === 'duration' ? `${decimal(amount)} min` : money(amount));
}
