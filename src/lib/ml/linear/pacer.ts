import { setImmediate } from 'node:timers/promises';
import type { TaskOptions } from '../../core/progress.js';

const TURN_MS = 25;
let lastTurn = 0;

/** A function for a long loop to await: now and then it lets the event loop turn, and it throws once the task is stopped. */
export function pacer(task: TaskOptions): () => Promise<void> {
  return async () => {
    if (performance.now() - lastTurn > TURN_MS) {
      await setImmediate();
      lastTurn = performance.now();
    }
    task.signal?.throwIfAborted();
  };
}
