// Compiles each src/…/assembly/index.ts to dist/…/kernels.wasm, beside the jobs that run it, and all of them together
// to a script that browsers can bundle.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { globSync } from 'tinyglobby';

export const inputs = ['src/**/assembly/**/*.ts'];

// Static data must fit the first page of memory: src/lib/ml/kernels/team.ts allocates from the second.
const flags = [
  ['--optimizeLevel', '3', '--shrinkLevel', '0', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
  ['--enable', 'simd,threads', '--importMemory', '--initialMemory', '1', '--outFile', 'kernels.wasm'],
  // This warns of code that would break with 64-bit pointers, which Node doesn't have.
  ['--disableWarning', '201'],
].flat();

export async function run() {
  // The compiler is itself WebAssembly, and runs too briefly to repay V8 for optimising it.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  const entries = globSync('src/**/assembly/index.ts').sort();
  for (const entry of entries) {
    const output = entry.replace(/^src/, 'dist').replace(/assembly\/index\.ts$/, 'kernels.wasm');
    await compile([entry, '--sharedMemory', '--maximumMemory', '65536'], output, (bytes) => bytes);
  }
  const script = 'dist/lib/ml/kernels/all-kernels.js';
  await compile(entries, script, (bytes) => `export const ALL_KERNELS = [${bytes.toString()}];\n`);
}

/**
 * @param {string[]} args
 * @param {string} output
 * @param {(bytes: Uint8Array | string) => Uint8Array | string} wrap
 */
async function compile(args, output, wrap) {
  const { main } = await import('assemblyscript/asc');
  mkdirSync(dirname(output), { recursive: true });
  const { error } = await main([...args, ...flags], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => {
      writeFileSync(output, wrap(bytes));
    },
  });
  if (error) process.exit(1);
}
