/** One of several pieces of work that go on side by side, such as a report's chapters. */
export interface Part {
  name: string;
  state: 'waiting' | 'running' | 'done' | 'unchanged';
  /** What it said last. */
  message?: string;
  done?: number;
  total?: number;
  /** What it took, once it is done. */
  seconds?: number;
}

/** What a long step says of itself while it runs. A step that has `parts` tells how far each of them has come. */
export type ProgressEvent =
  | { kind: 'step'; message: string; done?: number; total?: number; parts?: readonly Part[] }
  | { kind: 'warning'; message: string };

/** Options that every long step takes. The library prints nothing by itself. */
export interface TaskOptions {
  /** Hears of progress and warnings. */
  onProgress?: (event: ProgressEvent) => void;
  /** Stops the step, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Reports a step, or how far it has come, and throws if the task has been stopped. */
export function step(task: TaskOptions, message: string, done?: number, total?: number): void {
  task.signal?.throwIfAborted();
  task.onProgress?.({ kind: 'step', message, done, total });
}

/** Reports something that the user should know, but that doesn't stop the task. */
export function warn(task: TaskOptions, message: string): void {
  task.onProgress?.({ kind: 'warning', message });
}
