import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a file that ships with taxilab, in a clone or an installed package. */
export function packageFile(...parts: string[]): string {
  return join(fileURLToPath(new URL('../../..', import.meta.url)), ...parts);
}

/** False in an installed package, which has no sources. */
export function isClone(): boolean {
  return existsSync(packageFile('src'));
}
