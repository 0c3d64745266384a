// What the headless runner and its kernel say to each other, beside Jupyter's protocol, over Node's own channel.
import type { ProgressEvent } from '../../core/progress.js';
import type { ErrorContent } from '../../report/ipynb.js';
import type { KeyFigures } from '../../report/roles.js';

export type ToKernel = { kind: 'compile'; sources: string[] } | { kind: 'finish' };

export type FromKernel =
  | { kind: 'listening'; shell: string; iopub: string }
  | { kind: 'progress'; event: ProgressEvent }
  | { kind: 'figures'; figures: KeyFigures }
  | { kind: 'finished'; peakBytes: number; cpuSeconds: number; failure?: Failure };

/** An error in a cell. An `InputError` keeps its two parts, so that the runner can throw one too. */
export interface Failure extends ErrorContent {
  input?: { problem: string; remedy: string };
}
