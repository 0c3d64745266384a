/** What a long step says of itself while it runs. */
export type ProgressEvent =
  { kind: 'step'; message: string; done?: number; total?: number } | { kind: 'warning'; message: string };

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
