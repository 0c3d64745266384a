// Where things are in a workspace. Relative paths are written with `/` on every system.

import { join, relative, sep } from 'node:path';

export const MANIFEST = 'taxilab.json';

export const TIERS = ['bronze', 'silver', 'rejected'] as const;

export type Tier = (typeof TIERS)[number];

/** The folder of locks, caches and unfinished work, which is taxilab's alone. */
export const PRIVATE = '.taxilab';

const OUTPUT = /^(data\/((bronze|silver|rejected)\/[^/]+-[0-9a-f]{16}\.parquet$|gold\/)|results\/|report\/)/;

/** True if `path` is output of the workspace in `dir`, and so not to be taken for trips. */
export function isOutputOf(dir: string, path: string): boolean {
  return OUTPUT.test(relative(dir, path).replaceAll(sep, '/'));
}

export function privatePath(dir: string, ...names: string[]): string {
  return join(dir, PRIVATE, ...names);
}

/** True of a relative path that can't lead out of `folder`. Stored paths are checked so before a file is removed. */
export function isInside(path: unknown, folder: string): path is string {
  return typeof path === 'string' && path.startsWith(`${folder}/`) && !path.split(/[\\/]/).includes('..');
}
