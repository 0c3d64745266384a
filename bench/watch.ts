import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { InputError } from '#lib/core/errors.js';

export interface Watched {
  seconds: number;
  /** The most that the process and all that it started held at once. */
  peakBytes: number;
}

const SAMPLE_MS = 500;

/** Runs a program to its end, with its output kept for a failure. */
export async function watch(cwd: string, [program, ...args]: string[], env = process.env): Promise<Watched> {
  const started = performance.now();
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'ignore', 'pipe'] });
  let [said, peakBytes] = ['', 0];
  child.stderr.on('data', (text: Buffer) => (said += text.toString()));
  const ended = once(child, 'close').then(() => (performance.now() - started) / 1e3);
  while ((await Promise.race([ended, setTimeout(SAMPLE_MS)])) === undefined) {
    peakBytes = Math.max(peakBytes, await residentBytes(child.pid));
  }
  if (child.exitCode !== 0) throw new InputError(`${args.join(' ')} failed in ${cwd}.`, said.slice(-2000));
  return { seconds: await ended, peakBytes };
}

async function residentBytes(root: number | undefined): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const all = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const family = ([pid, , kibibytes]: number[]): number =>
    all.filter(([, parent]) => parent === pid).reduce((sum, child) => sum + family(child), 1024 * kibibytes);
  return all.filter(([pid]) => pid === root).reduce((sum, row) => sum + family(row), 0);
}
