// The kernel's process: `node main.js CONNECTION_FILE`. Jupyter starts it by its kernelspec, the runner by `fork`.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { inspect } from 'node:util';
import '../../core/optimise-later.js';
import type { ProgressEvent } from '../../core/progress.js';
import { onUsed } from '../../lake/store/used-files.js';
import { limitThreads } from '../../ml/kernels/thread-share.js';
import { setHost } from '../host.js';
import { failureOf } from './failure.js';
import { isLack } from './lack-notes.js';
import type { Failure, FromKernel, ToKernel } from './messages.js';
import { cpuSeconds, Meter } from './meter.js';
import { watchParent } from './parent.js';
import type { Scope } from './scope.js';
import { KernelServer } from './server.js';
import { StrippedScope } from './stripped-scope.js';

const CLOSE_GRACE_MS = 3000;
const CLOCK_MS = 100;

const headless = process.send !== undefined;
watchParent(headless);
const server = new KernelServer(process.argv[2], await openScope(), exit);
const closers: (() => Promise<void>)[] = [];
/** An error outside any cell's turn, such as a timer's. */
let stray: Failure | undefined;
let exiting = false;

async function openScope(): Promise<Scope> {
  const [cells] = (headless ? await once(process, 'message') : []) as [ToKernel?];
  if (cells?.kind === 'stripped') return new StrippedScope(cells.cells);
  const scope = new (await import('./notebook-scope.js')).NotebookScope(!headless);
  if (cells?.kind === 'compile') scope.compiler.prepare(cells.sources);
  return scope;
}

function tellRunner(message: FromKernel): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => undefined);
}

function noteStray(error: unknown): void {
  if (!isLack(error)) stray ??= failureOf(error);
  server.cell.report(error);
}

/** Lets go of all that the notebook held, since the kernel may get another. */
async function finish(meter: Meter): Promise<void> {
  const failure = stray;
  if (globalThis.gc) {
    await Promise.allSettled(closers.splice(0).map((close) => close()));
    server.startOver(new StrippedScope([]));
    globalThis.gc();
  }
  tellRunner({ kind: 'finished', ...meter.read(), failure });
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
if (headless) {
  let meter = new Meter(true);
  process.on('message', (message: ToKernel) => {
    if (message.kind === 'stripped') {
      meter = new Meter(false);
      server.startOver(new StrippedScope(message.cells));
      tellRunner({ kind: 'listening', ...server.addresses });
    } else if (message.kind === 'threads') limitThreads(message.threads);
    else void finish(meter);
  });
  onUsed((path) => {
    tellRunner({ kind: 'used', path });
  });
  setInterval(() => {
    meter.look();
    tellRunner({ kind: 'clock', cpuSeconds: cpuSeconds() });
  }, CLOCK_MS).unref();
}

// Without its sockets the kernel is of no use, so their failure is no stray error.
server.serve().catch((error: unknown) => {
  writeSync(process.stderr.fd, `${inspect(error)}\n`);
  process.exit(1);
});
tellRunner({ kind: 'listening', ...server.addresses });
