import { type ChildProcess, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FromKernel, ToKernel } from '../kernel/messages.js';
import { KERNEL_SCRIPT } from '../kernel/spec.js';

const EXIT_GRACE_MS = 4000;
const LOG_CHARACTERS = 2000;

/** A kernel as a child process: on loopback, on ports that the system picks, with a key of its own. */
export class KernelProcess {
  readonly key = randomBytes(32).toString('hex');
  readonly listening: Promise<Extract<FromKernel, { kind: 'listening' }>>;
  /** Settles when the process has ended, with how it ended and its last words. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;

  constructor(folder: string, environment: Record<string, string>) {
    const secrets = mkdtempSync(join(tmpdir(), 'taxilab-kernel-'));
    const file = join(secrets, 'connection.json');
    const ports = ['shell', 'iopub', 'stdin', 'control', 'hb'].map((name) => [`${name}_port`, '*'] as const);
    const connection = { transport: 'tcp', ip: '127.0.0.1', key: this.key, ...Object.fromEntries(ports) };
    writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });

    const env = { ...process.env, ...environment };
    this.child = fork(KERNEL_SCRIPT, [file], { cwd: folder, env, execArgv: [], silent: true });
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
    this.listening = this.next('listening');
    void Promise.race([this.listening, this.ended]).then(() => {
      rmSync(secrets, { recursive: true, force: true });
    });
  }

  on<Kind extends FromKernel['kind']>(kind: Kind, listener: (message: Extract<FromKernel, { kind: Kind }>) => void) {
    this.child.on('message', (message: Extract<FromKernel, { kind: Kind }>) => {
      if (message.kind === kind) listener(message);
    });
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
