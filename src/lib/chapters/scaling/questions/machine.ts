import { availableParallelism, cpus } from 'node:os';
import { InputError } from '../../../core/errors.js';
import { count } from '../../../core/format.js';

/** What a time depends on beside the work. Times measured on another machine are not reused. */
export interface Machine {
  processor: string;
  cores: number;
  node: string;
}

export function thisMachine(): Machine {
  const processor = cpus().at(0)?.model.trim() || 'an unknown processor';
  return { processor, cores: availableParallelism(), node: process.versions.node };
}

export interface TimingOptions {
  /** The rows of the largest run, from 10,000 to 50,000,000. */
  rows?: number;
  /** Seconds to spend on timing. Every run is made once in any case; what is left goes to repeats. */
  seconds?: number;
}

export function checkTimingOptions({ rows, seconds }: Required<TimingOptions>): void {
  const [least, most] = [10_000, 50_000_000];
  if (!Number.isInteger(rows) || rows < least || rows > most) {
    throw new InputError(
      `Can't time ${rows} rows.`,
      `Give rows a whole number from ${count(least)} to ${count(most)}.`,
    );
  }
  if (!(seconds >= 0)) throw new InputError(`Can't spend ${seconds} seconds on timing.`, 'Give seconds 0 or more.');
}
