// Ends a kernel whose Jupyter or runner has died. A thread keeps the watch, since a cell may never yield the main one.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { codeOf } from '../../core/errors.js';

const LOOK_MS = 500;
/** How long the kernel has to close its workspace. */
const EXIT_GRACE_MS = 4000;

interface Watch {
  pid: number;
  /** Whether it is this process's own parent, rather than one that started it through another program. */
  isDirect: boolean;
}

/** @param forked Whether the runner started the kernel. A kernel that is meant to outlive its starter is left alone. */
export function watchParent(forked: boolean): void {
  const named = Number(process.env.JPY_PARENT_PID);
  if (!forked && !named) return;
  // On Windows the variable holds a handle, not a process's ID.
  const pid = forked || process.platform === 'win32' ? process.ppid : named;
  const watch: Watch = { pid, isDirect: pid === process.ppid };
  new Worker(new URL(import.meta.url), { workerData: watch }).unref();
}

function isGone({ pid, isDirect }: Watch): boolean {
  // A dead process keeps its ID until it is waited for, but its children get another parent at once.
  if (isDirect && process.ppid !== pid) return true;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

if (!isMainThread) {
  const looking = setInterval(() => {
    if (!isGone(workerData as Watch)) return;
    clearInterval(looking);
    process.kill(process.pid, 'SIGTERM');
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), EXIT_GRACE_MS);
  }, LOOK_MS);
}
