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

/** A file of a tier in a lake that `--lake` names, and one of its manifests. Spark writes each as a folder's one part. */
export const LAKE_FILE = /^(bronze|silver|rejected|gold)\/[\w-]+-[0-9a-f]{16}\.parquet(\/part-[\w.-]+)?$/;
export const LAKE_MANIFEST = /^manifests\/\d{8}\/(taxilab\.json|part-[\w.-]+)$/;

/** A file's name in such a lake, from that in a workspace. */
export function keyOf(file: string): string {
  return file.slice('data/'.length);
}

/** True if a path ends in one of a lake's own objects. */
export function isLakeObject(path: string): boolean {
  const steps = path.split(/[\\/]/);
  const ends = [2, 3].map((length) => steps.slice(-length).join('/'));
  return ends.some((end) => LAKE_FILE.test(end) || LAKE_MANIFEST.test(end));
}

export function privatePath(dir: string, ...names: string[]): string {
  return join(dir, PRIVATE, ...names);
}

/** True of a relative path that can't lead out of `folder`. Stored paths are checked so before a file is removed. */
export function isInside(path: unknown, folder: string): path is string {
  return typeof path === 'string' && path.startsWith(`${folder}/`) && !path.split(/[\\/]/).includes('..');
}
