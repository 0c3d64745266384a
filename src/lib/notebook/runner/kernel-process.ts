import { type ChildProcess, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FromKernel, ToKernel } from '../kernel/messages.js';
import { KERNEL_SCRIPT } from '../kernel/spec.js';

const EXIT_GRACE_MS = 4000;
const LOG_CHARACTERS = 2000;

/** Such a kernel collects one notebook's garbage before the next, and is spared many small collections. */
const SHARED_FLAGS = ['--expose-gc', '--min-semi-space-size=16', '--max-semi-space-size=32'];

/** A kernel as a child process: on loopback, on ports that the system picks, with a key of its own. */
export class KernelProcess {
  readonly key = randomBytes(32).toString('hex');
  /** Settles when the process has ended, with how it ended and its last words. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;
  private readonly listeners = new Map<string, (message: never) => void>();
  /** Its CPU time when it last told it. */
  private clock = { cpuSeconds: 0, at: performance.now(), isRunning: true };

  /** @param isShared Whether it may run several of taxilab's own notebooks, one after another. */
  constructor(folder: string, environment: Record<string, string>, isShared = false) {
    const secrets = mkdtempSync(join(tmpdir(), 'taxilab-kernel-'));
    const file = join(secrets, 'connection.json');
    const ports = ['shell', 'iopub', 'stdin', 'control', 'hb'].map((name) => [`${name}_port`, '*'] as const);
    const connection = { transport: 'tcp', ip: '127.0.0.1', key: this.key, ...Object.fromEntries(ports) };
    writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });

    const env = { ...process.env, ...environment };
    this.child = fork(KERNEL_SCRIPT, [file], {
      cwd: folder,
      env,
      execArgv: isShared ? SHARED_FLAGS : [],
      silent: true,
    });
    let log = '';
    const keep = (chunk: Buffer) => (log = (log + chunk.toString()).slice(-LOG_CHARACTERS));
    this.child.stdout?.on('data', keep);
    this.child.stderr?.on('data', keep);
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => {
        resolve(error.message);
      });
      this.child.on('exit', (code, signal) => {
        const hint = signal === 'SIGKILL' ? ' (out of memory? --memory sets a lower budget)' : '';
        resolve(`${signal ?? `exit code ${code ?? 0}`}${hint}\n${log}`.trim());
      });
    });
    const heard = new Promise((resolve) => this.child.once('message', resolve));
    void Promise.race([heard, this.ended]).then(() => {
      rmSync(secrets, { recursive: true, force: true });
    });
    this.child.on('message', (message: FromKernel) => this.listeners.get(message.kind)?.(message as never));
    this.on('clock', ({ cpuSeconds }) => (this.clock = { ...this.clock, cpuSeconds, at: performance.now() }));
    void this.ended.then(() => (this.clock.isRunning = false));
  }

  /** So far. While it doesn't tell, its main thread is at work. */
  get cpuSeconds(): number {
    const { cpuSeconds, at, isRunning } = this.clock;
    return cpuSeconds + (isRunning ? (performance.now() - at) / 1000 : 0);
  }

  /** Takes the place of the last listener for this kind. */
  on<Kind extends FromKernel['kind']>(kind: Kind, listener: (message: Extract<FromKernel, { kind: Kind }>) => void) {
    this.listeners.set(kind, listener);
  }

  next<Kind extends FromKernel['kind']>(kind: Kind): Promise<Extract<FromKernel, { kind: Kind }>> {
    return new Promise((resolve) => {
      this.on(kind, resolve);
    });
  }

  send(message: ToKernel): void {
    // A kernel that has died is reported through `ended`.
    this.child.send(message, () => undefined);
  }

  /** Asks the kernel to close its workspace and exit, and kills it if it doesn't. */
  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), EXIT_GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }
}
