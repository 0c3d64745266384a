// The kernel's process: `node main.js CONNECTION_FILE`. Jupyter starts it by its kernelspec, the runner by `fork`.
import { writeSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { ProgressEvent } from '../../core/progress.js';
import { setHost } from '../host.js';
import { failureOf } from './failure.js';
import { isLack } from './lack-notes.js';
import type { Failure, FromKernel, ToKernel } from './messages.js';
import { watchParent } from './parent.js';
import { KernelServer } from './server.js';

const CLOSE_GRACE_MS = 3000;

const headless = process.send !== undefined;
watchParent(headless);
const server = new KernelServer(process.argv[2], !headless, exit);
const closers: (() => Promise<void>)[] = [];
/** An error outside any cell's turn, such as a timer's. */
let stray: Failure | undefined;
let exiting = false;

function tellRunner(message: FromKernel): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => undefined);
}

function noteStray(error: unknown): void {
  if (!isLack(error)) stray ??= failureOf(error);
  server.cell.report(error);
}

function exit(): void {
  if (exiting) return;
  exiting = true;
  server.interrupt();
  const closed = Promise.allSettled(closers.splice(0).map((close) => close()));
  void Promise.race([closed, pause(CLOSE_GRACE_MS)]).then(() => process.exit());
}

setHost({
  task: {
    get signal() {
      return server.cell.stop.signal;
    },
    onProgress(event: ProgressEvent) {
      if (headless) tellRunner({ kind: 'progress', event });
      else server.cell.showProgress(event);
    },
  },
  display: (bundles) => server.cell.display(bundles),
  record(figures) {
    tellRunner({ kind: 'figures', figures });
  },
  onExit: (close) => closers.push(close),
});

process.on('uncaughtException', noteStray).on('unhandledRejection', noteStray);
process.on('SIGTERM', exit).once('disconnect', exit);
process.on('SIGINT', () => {
  server.interrupt();
});
process.on('message', (message: ToKernel) => {
  if (message.kind === 'compile') server.scope.compiler.prepare(message.sources);
  else {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
    tellRunner({ kind: 'finished', peakBytes: maxRSS * 1024, cpuSeconds, failure: stray });
  }
});

// Without its sockets the kernel is of no use, so their failure is no stray error.
server.serve().catch((error: unknown) => {
  writeSync(process.stderr.fd, `${inspect(error)}\n`);
  process.exit(1);
});
tellRunner({ kind: 'listening', ...server.addresses });
