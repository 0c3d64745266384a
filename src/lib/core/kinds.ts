// What a public function asks of its arguments, since a caller in JavaScript may pass anything.
import { brief } from './brief.js';
import { checkOptionNames, suggest } from './checks.js';
import { InputError } from './errors.js';
import { listOf } from './format.js';

/** A kind of value. */
export interface Kind {
  /** Follows "Give": "a whole number". */
  wanted: string;
  accepts: (value: unknown) => boolean;
  /** As an option, it has no default. */
  needed?: boolean;
}

/** The kind of every option. The compiler keeps such a table in step with its interface. */
export type Kinds<Options> = Record<keyof Options, Kind>;

export const kind = (wanted: string, accepts: Kind['accepts']): Kind => ({ wanted, accepts });
export const needed = (of: Kind): Kind => ({ ...of, needed: true });
export const listOfKind = (wanted: string, item: Kind) =>
  kind(wanted, (value) => Array.isArray(value) && value.every(item.accepts));
export const wholeFrom = (least: number) =>
  kind(`a whole number of ${least} or more`, (value) => Number.isSafeInteger(value) && Number(value) >= least);
export const textOf = (wanted: string) => kind(wanted, (value) => typeof value === 'string' && value !== '');
export const oneOf = (choices: readonly string[]) =>
  kind(listOf(choices, 'or'), (value) => choices.some((choice) => choice === value));

export const NUMBER = kind('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
export const FLAG = kind('true or false', (value) => typeof value === 'boolean');
export const FUNCTION = kind('a function', (value) => typeof value === 'function');
export const FOLDER = textOf('the path of a folder');

/** Every function takes these, if only to pass them over, so that one object can serve all of a program's calls. */
export const TASK_KINDS = {
  onProgress: FUNCTION,
  signal: kind('an AbortSignal', (value) => typeof fieldsOf(value).throwIfAborted === 'function'),
  threads: wholeFrom(1),
};

/** A value's fields, if it has any. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

/** The error for a wrong argument. @param what The function that takes it. */
export function wrongArgument(what: string, name: string, value: unknown, wanted: string): InputError {
  if (value === undefined) return new InputError(`${what} needs ${name}.`, `Give ${wanted}.`);
  if (value instanceof Promise) return new InputError(`In ${what}, ${name} is a promise.`, 'Await it first.');
  return new InputError(`In ${what}, ${name} can't be ${brief(value).slice(0, 100)}.`, `Give ${wanted}.`);
}

export function checkArgument(what: string, name: string, value: unknown, { accepts, wanted }: Kind): void {
  if (!accepts(value)) throw wrongArgument(what, name, value, wanted);
}

/**
 * Refuses an unknown option, or one of the wrong kind. Gives back those that are set: null is as good as left out.
 * @param passedOver The options of kindred functions, with which a program may share one object.
 */
export function checkedOptions<Options extends object>(
  what: string,
  options: Options | undefined,
  own: Record<string, Kind>,
  passedOver: readonly string[] = [],
): Options {
  const isObject = fieldsOf(options) === options && !Array.isArray(options);
  if (options !== undefined && !isObject) checkOptionNames(what, options, Object.keys(own));
  const kinds: Record<string, Kind> = { ...TASK_KINDS, ...own };
  const [known, given] = [Object.keys(kinds), fieldsOf(options)];
  const isSet = (name: string) => given[name] !== undefined && given[name] !== null;
  const unknown = Object.keys(given).find((name) => isSet(name) && !known.includes(name) && !passedOver.includes(name));
  if (unknown !== undefined) throw new InputError(`${what} has no option "${unknown}".`, suggest(unknown, known));
  const checked = known.filter((name) => isSet(name) || kinds[name].needed);
  for (const name of checked) checkArgument(what, name, given[name], kinds[name]);
  return Object.fromEntries(checked.map((name) => [name, given[name]])) as Options;
}
