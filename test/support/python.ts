import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './paths.js';

/** Runs a script of test/reference with JSON on its stdin, and returns the JSON that it prints. NaN travels as null. */
export function runPython(python: string, script: string, input: unknown): unknown {
  const asLists = (_key: string, value: unknown) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  const output = execFileSync(python, [join(ROOT, 'test', 'reference', script)], {
    input: JSON.stringify(input, asLists),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output);
}
