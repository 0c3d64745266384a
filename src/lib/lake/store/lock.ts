import { withLockIn } from '../../core/lock.js';
import type { TaskOptions } from '../../core/progress.js';
import { privatePath } from './layout.js';

/** Runs `work` under one of a workspace's locks. */
export function withLock<Result>(
  dir: string,
  name: string,
  task: TaskOptions,
  work: (assertHeld: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  return withLockIn(privatePath(dir, 'locks'), name, task, work);
}
