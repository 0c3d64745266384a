import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

export const inputs = ['src/**/*.ts', 'tsconfig.json'];

export function run() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
