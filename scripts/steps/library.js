import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const inputs = ['src/**/*.ts', 'tsconfig.json'];

export async function run() {
  // TypeScript's native compiler is several times as quick. The other one is there for ESLint, which needs its API.
  const tsc = ['node_modules/typescript-native/bin/tsc', '--noCheck'];
  const child = spawn(process.execPath, tsc, { stdio: ['ignore', 2, 2] });
  await once(child, 'exit');
  if (child.exitCode !== 0) process.exit(child.exitCode ?? 1);
}
