import { InputError } from './errors.js';

/** Gives back a numeric setting if it is valid, and otherwise throws an `InputError` that says what is `wanted`. */
export function checkSetting(name: string, value: number, valid: boolean, wanted: string): number {
  if (!valid) throw new InputError(`The setting ${name} can't be ${value}.`, `Give ${wanted}.`);
  return value;
}

/** Gives back a setting that is a whole number within its bounds. */
export function checkWhole(name: string, value: number, least: number, most = Infinity): number {
  const wanted = `a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}`;
  return checkSetting(name, value, Number.isInteger(value) && value >= least && value <= most, wanted);
}
