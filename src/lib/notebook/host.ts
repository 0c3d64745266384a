// What a cell's calls ask of the kernel that runs them.
import { InputError } from '../core/errors.js';
import type { TaskOptions } from '../core/progress.js';
import type { Bundle } from '../report/ipynb.js';
import type { KeyFigures } from '../report/roles.js';

export interface KernelHost {
  /** Reports to the cell that is running, and is stopped by that cell's interrupt. */
  readonly task: TaskOptions;
  /** Adds outputs to the running cell, in the order of the calls. The cell doesn't end before they are shown. */
  display(bundles: Promise<Bundle[]>): Promise<void>;
  record(figures: KeyFigures): void;
  /** Has `close` run before the kernel exits. */
  onExit(close: () => Promise<void>): void;
}

// A global, not a module's variable: the registered kernel and a notebook's imports may be two copies of taxilab.
const KEY = Symbol.for('taxilab.kernel');
const globals = globalThis as { [KEY]?: KernelHost };

export function setHost(host: KernelHost): void {
  globals[KEY] = host;
}

/** False in a script. */
export const inKernel = (): boolean => globals[KEY] !== undefined;

export function host(): KernelHost {
  const found = globals[KEY];
  if (found) return found;
  throw new InputError(
    "This code isn't running in taxilab's kernel.",
    'Choose the kernel "TypeScript (taxilab)": `taxilab lab` has it ready, and `taxilab kernel` registers it.',
  );
}
