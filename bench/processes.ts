import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '#lib/core/errors.js';
import type { Run } from './case.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));

/** A Python with the peers: `TAXILAB_BENCH_PYTHON`, or else the project's `.venv`, where they are installed first. */
export function pythonWithPeers(): string {
  if (process.env.TAXILAB_BENCH_PYTHON) return process.env.TAXILAB_BENCH_PYTHON;
  const windows = process.platform === 'win32';
  const venv = join(HERE, '..', '.venv');
  const python = windows ? join(venv, 'Scripts', 'python.exe') : join(venv, 'bin', 'python');
  if (!existsSync(python)) execute(windows ? 'python' : 'python3', ['-m', 'venv', venv]);
  execute(python, [
    '-m',
    'pip',
    'install',
    '--quiet',
    '--disable-pip-version-check',
    '-r',
    join(HERE, 'requirements.txt'),
  ]);
  return python;
}

/** Runs a stage of our side, and returns what it printed. */
export function runOurs(request: Run & { stage: string; name?: string }): string {
  return execute(process.execPath, [...process.execArgv, join(HERE, 'side.ts'), JSON.stringify(request)]);
}

/** Runs a stage of a peer's side, on the same number of threads, and returns what it printed. */
export function runPeer(python: string, script: string, request: Run & Record<string, unknown>): string {
  const threads = String(request.threads);
  // Overrides of OpenBLAS's choice of kernels would slow the peer.
  const blas = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, OPENBLAS_NUM_THREADS: threads };
  const env = { ...process.env, ...blas, OMP_NUM_THREADS: threads };
  return execute(python, [join(HERE, 'peers', script), JSON.stringify(request)], env);
}

function execute(command: string, args: string[], env = process.env): string {
  const { status, stdout, error } = spawnSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
  if (error) throw new InputError(`Can't run ${command}.`, 'Install Python 3, or set TAXILAB_BENCH_PYTHON.');
  if (status !== 0) throw new InputError(`A run of ${command} failed.`, 'Its own message is above.');
  return stdout;
}
