// What train, predict and export share.
import { Option, type Command } from 'commander';
import { amountWriter } from '../lib/charts/amount-writer.js';
import { decimal, money } from '../lib/core/format.js';
import { isYesNo, TARGET_NAMES, type ModelChoice } from '../lib/models/targets.js';
import type { TripModel } from '../lib/models/trip-model.js';

export const preTripOption = () =>
  new Option('--pre-trip', 'the model that knows only zones and the time of departure (duration always does)');

/** Adds the flags that pick a saved model. */
export function addModelOptions(command: Command): Command {
  return command
    .addOption(new Option('--target <name>', 'what to predict').choices(TARGET_NAMES).default('fare'))
    .addOption(preTripOption())
    .addOption(new Option('--model <name>', 'a model of your own, by its name').conflicts(['target', 'preTrip']));
}

/** The flags as options of `loadModels`. */
export function choiceOf({ out, model, target, preTrip }: ModelChoice & { out: string }) {
  return { out, model, target, preTrip };
}

/** How to write an amount of a target: `$14.55` or `12.5 min`. */
export function amountOf(target: TripModel['target']): (amount: number) => string {
  if (target.own) return amountWriter({ column: target.column, yesNo: isYesNo(target) }, target.own.spread);
  return (amount) => (target.name === 'duration' ? `${decimal(amount)} min` : money(amount));
}
