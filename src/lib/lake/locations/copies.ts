// A workspace's copies of the files of a lake that is in a bucket.

import { rm } from 'node:fs/promises';
import { privatePath } from '../store/layout.js';
import { filesIn } from '../store/owned-files.js';

/** Whatever a key holds, its copy is a plain name in one folder. */
export function copyPath(dir: string, key: string): string {
  return privatePath(dir, 'lake', key.replace(/[^\w.-]/g, '-'));
}

/** Removes the copies of all but the keys that begin in one of these ways. */
export async function keepCopies(dir: string, starts: readonly string[]): Promise<void> {
  const kept = starts.map((start) => copyPath(dir, start));
  for (const path of (await filesIn(privatePath(dir, 'lake'))).map((name) => copyPath(dir, name))) {
    if (!kept.some((start) => path.startsWith(start))) await rm(path, { force: true });
  }
}
