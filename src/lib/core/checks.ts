import { InputError } from './errors.js';
import { listOf } from './format.js';
import { nearest } from './nearest.js';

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

/** The remedy for a name that is none of `known`: the nearest of them, or else a list. */
export function suggest(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  if (near !== undefined) return `Did you mean ${near}?`;
  return known.length === 0 ? 'Leave it out.' : `Use ${listOf(known, 'or')}.`;
}

/**
 * Refuses options that are no object, or that have a name not among `known`, as a caller without types may give.
 * @param what The function that takes them.
 */
export function checkOptionNames(what: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(`${what} takes an object of options.`, `Its options are ${listOf(known)}.`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`${what} has no option "${unknown}".`, suggest(unknown, known));
}

/** Gives back a name that is one of `known`. @param what What those are: "column". */
export function checkName<Name extends string>(what: string, name: unknown, known: readonly Name[]): Name {
  const found = known.find((each) => each === name);
  if (found !== undefined) return found;
  throw new InputError(`There is no ${what} "${String(name)}".`, suggest(String(name), known));
}
