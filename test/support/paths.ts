import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

let scratch: string | undefined;

/** A new empty folder, removed when the tests end. */
export function scratchFolder(): string {
  if (scratch === undefined) {
    const parent = (scratch = mkdtempSync(join(tmpdir(), 'taxilab-test-')));
    process.on('exit', () => {
      rmSync(parent, { recursive: true, force: true });
    });
  }
  return mkdtempSync(join(scratch, 'case-'));
}
