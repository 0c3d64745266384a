import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';

export const inputs = ['src/**/*.ts', 'tsconfig.json'];

export async function run() {
  // Checking types would double the wait; `npm run typecheck` does that.
  const tsc = [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'];
  const child = spawn(process.execPath, ['--max-semi-space-size=64', ...tsc], { stdio: ['ignore', 2, 2] });
  await once(child, 'exit');
  if (child.exitCode !== 0) process.exit(child.exitCode ?? 1);
}
