import { existsSync } from 'node:fs';
import { renameFile } from '../core/files.js';
import type { TaskOptions } from '../core/progress.js';
import { privatePath } from './store/layout.js';
import { withLock } from './store/lock.js';
import { inScratch } from './store/owned-files.js';
import { writeSample } from './write-sample.js';

/** Enough for every chapter to have something to say, and few enough for a quick first run. */
const ROWS = 240_000;

/** The folder of synthetic trips that a workspace has until data is named. It is written on first use. */
export async function defaultSample(dir: string, task: TaskOptions): Promise<string> {
  const folder = privatePath(dir, 'synthetic');
  const write = async (scratch: string) => {
    const { onProgress, signal } = task;
    await writeSample({ dir: scratch, rows: ROWS, services: ['yellow', 'green', 'fhvhv'], onProgress, signal });
    await renameFile(scratch, folder);
  };
  if (existsSync(folder)) return folder;
  await withLock(dir, 'synthetic', task, async () => {
    if (!existsSync(folder)) await inScratch(dir, write);
  });
  return folder;
}
