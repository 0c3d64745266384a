// What the headless runner and its kernel say to each other, beside Jupyter's protocol, over Node's own channel.
import type { ProgressEvent } from '../../core/progress.js';
import type { ErrorContent } from '../../report/ipynb.js';
import type { KeyFigures } from '../../report/roles.js';

/** A cell as JavaScript. */
export interface StrippedCell {
  /** With no `member`, the name is the whole module's. */
  imports: { name: string; from: string; member?: string }[];
  /** The other values that it defines. */
  defines: string[];
  /** The values of earlier cells that it reads. */
  reads: string[];
  /** An async function's body, which puts what it defines into `this` and returns the value to show. */
  body: string;
}

/** The runner's first message brings the cells. A kernel of stripped ones may be given another notebook's later. */
export type ToKernel =
  | { kind: 'compile'; sources: string[] }
  | { kind: 'stripped'; cells: StrippedCell[] }
  | { kind: 'threads'; threads: number }
  | { kind: 'finish' };

export type FromKernel =
  | { kind: 'listening'; shell: string; iopub: string }
  | { kind: 'progress'; event: ProgressEvent }
  | { kind: 'figures'; figures: KeyFigures }
  | { kind: 'used'; path: string | null }
  | { kind: 'clock'; cpuSeconds: number }
  | { kind: 'finished'; peakBytes: number; heldBytes: number; cpuSeconds: number; failure?: Failure };

/** An error in a cell. An `InputError` keeps its two parts, so that the runner can throw one too. */
export interface Failure extends ErrorContent {
  input?: { problem: string; remedy: string };
}
