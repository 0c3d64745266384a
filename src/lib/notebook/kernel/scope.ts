import { createRequire } from 'node:module';
import type * as Showing from '../show.js';
import { libraryFile } from './imports.js';
import type { RunningCell } from './running-cell.js';

/** What a notebook's cells have defined, and the running of one more. */
export interface Scope {
  /** Runs code, or passes over it if it reads a name that is lacking. Whatever goes wrong is told to the cell. */
  run(code: string, cell: RunningCell): Promise<void>;
  /** Gives up the cell that is running. */
  interrupt(): void;
  /** The reply to a question about the kernel or some code, if it is one that this scope answers. */
  answer(type: string, content: object): object | undefined;
}

/** A value shows itself if it can, through the notebook's copy of taxilab, which knows its own classes. */
export async function showValue(value: unknown): Promise<void> {
  const { canShow, show } = createRequire(import.meta.url)(libraryFile('dist/lib/notebook/show.js')) as typeof Showing;
  if (canShow(value)) await show(value);
  else console.log(value);
}
