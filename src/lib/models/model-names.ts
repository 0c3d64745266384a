import { InputError } from '../core/errors.js';
import { standardTarget, type Target } from './targets.js';

/** It is the name of a file, on any system. */
export function isModelName(name: unknown): name is string {
  return typeof name === 'string' && /^[a-z\d][\w-]{0,63}$/i.test(name);
}

/** Refuses a name that a model of one's own can't have. */
export function checkModelName(name: unknown): void {
  if (!isModelName(name)) {
    throw new InputError(
      `A model can't be named "${String(name)}".`,
      'Use up to 64 letters, digits, dashes and underscores.',
    );
  }
  if (standardTarget(name)) {
    throw new InputError(
      `"${name}" is the name of a standard model, which is never replaced.`,
      `Choose another, such as my-${name}.`,
    );
  }
}

/** The name of a model that was trained along with a named one. No name of one's own has a dot. */
export function companionId(name: string, { id }: Pick<Target, 'id'>): string {
  return `${name}.${id}`;
}
