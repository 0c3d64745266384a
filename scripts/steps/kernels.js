// Compiles each src/…/assembly/index.ts to dist/…/kernels.wasm, beside the jobs that run it.
import { globSync } from 'tinyglobby';

export const inputs = ['src/**/assembly/**/*.ts'];

// Static data must fit the first page of memory: src/lib/ml/kernels/team.ts allocates from the second.
const flags = [
  ['--optimizeLevel', '3', '--shrinkLevel', '0', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
  ['--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
  // This warns of code that would break with 64-bit pointers, which Node doesn't have.
  ['--disableWarning', '201'],
].flat();

export async function run() {
  const { main } = await import('assemblyscript/asc');
  for (const entry of globSync('src/**/assembly/index.ts')) {
    const output = entry.replace(/^src/, 'dist').replace(/assembly\/index\.ts$/, 'kernels.wasm');
    const { error } = await main([entry, '--outFile', output, ...flags], { stderr: process.stderr });
    if (error) process.exit(1);
  }
}
