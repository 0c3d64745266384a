import type { TaskOptions } from '../../core/progress.js';

const TURN_MS = 25;
let lastTurn = 0;

/** Node has both timers, a browser the second, and a bare engine neither. */
function later(then: () => void): void {
  if ('setImmediate' in globalThis) globalThis.setImmediate(then);
  else if ('setTimeout' in globalThis) setTimeout(then);
  else then();
}

/** A function for a long loop to await: now and then it lets the event loop turn, and it throws once the task is stopped. */
export function pacer(task: TaskOptions): () => Promise<void> {
  return async () => {
    if (Math.abs(Date.now() - lastTurn) > TURN_MS) {
      await new Promise<void>((resolve) => {
        later(resolve);
      });
      lastTurn = Date.now();
    }
    task.signal?.throwIfAborted();
  };
}
