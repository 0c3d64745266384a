// Where things are in a workspace. Relative paths are written with `/` on every system.

import { join } from 'node:path';

export const MANIFEST = 'taxilab.json';

export const TIERS = ['bronze', 'silver', 'rejected'] as const;

export type Tier = (typeof TIERS)[number];

/** The folder of locks, caches and unfinished work, which is taxilab's alone. */
export const PRIVATE = '.taxilab';

/** The folders whose files are taxilab's output, and so never its input. */
export const OUTPUT_FOLDERS = [...TIERS, 'gold'].map((tier) => `data/${tier}`).concat('results', 'report', PRIVATE);

export function privatePath(dir: string, ...names: string[]): string {
  return join(dir, PRIVATE, ...names);
}

/** True of a relative path that can't lead out of `folder`. Stored paths are checked so before a file is removed. */
export function isInside(path: unknown, folder: string): path is string {
  return typeof path === 'string' && path.startsWith(`${folder}/`) && !path.split(/[\\/]/).includes('..');
}
