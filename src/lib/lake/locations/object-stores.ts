// The three kinds of place that `--lake` can name. Keys are relative to it, such as `silver/x.parquet`.

import { mkdir, readFile, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { renameFile, writeFileWhole } from '../../core/files.js';
import { urlParts } from '../../core/location.js';
import type { Buckets } from '../../storage/buckets.js';
import type { SparkStorage } from '../../storage/spark-storage.js';
import type { Storage } from '../../storage/storage.js';
import { clearAbandoned, scratchName } from '../store/commit.js';
import { MANIFEST, PRIVATE } from '../store/layout.js';
import { filesIn, inScratch } from '../store/owned-files.js';
import { copyPath } from './copies.js';
import { localDraft, type Draft, type Write } from './lake.js';

export interface StoredObject {
  key: string;
  bytes: number;
}

export interface ObjectStore {
  /** All that is below a folder. */
  list(folder: string): Promise<StoredObject[]>;
  scratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result>;
  draft(key: string, scratch: string, write: Write): Promise<Omit<Draft, 'file'>>;
  /** Moves a draft to its place, where it appears whole. */
  put(key: string, draftPath: string): Promise<void>;
  /** Where the engine can read an object. */
  open(object: StoredObject): Promise<string>;
  /** Writes a line as the one file of a new folder. */
  putLine(folder: string, line: string): Promise<void>;
  readText(key: string): Promise<string>;
  remove(key: string): Promise<void>;
  /** Clears away what earlier runs left in the place. */
  tidy(): Promise<void>;
}

/** A folder of this machine, such as one on a larger disk. */
export function folderStore(root: string): ObjectStore {
  return {
    list: async (folder) =>
      Promise.all(
        (await filesIn(join(root, folder))).map(async (file) => ({
          key: `${folder}/${file}`,
          bytes: (await stat(join(root, folder, file)).catch(() => undefined))?.size ?? 0,
        })),
      ),
    scratch: (use) => inScratch(root, use, '--lake'),
    draft: (key, scratch, write) => localDraft(key, join(scratch, key), write),
    put: (key, draftPath) => move(draftPath, join(root, key)),
    open: ({ key }) => Promise.resolve(join(root, key)),
    putLine: (folder, line) => writeFileWhole(join(root, folder, MANIFEST), line),
    readText: (key) => readFile(join(root, key), 'utf8'),
    async remove(key) {
      await rm(join(root, key), { force: true });
      await rmdir(dirname(join(root, key))).catch(() => undefined);
    },
    tidy: () => clearAbandoned(root),
  };
}

/** A bucket under DuckDB, which reads copies in the workspace: a report scans the tiers many times. */
export function bucketStore(root: string, buckets: Buckets, dir: string): ObjectStore {
  return {
    list: (folder) => listed(buckets, root, folder),
    scratch: (use) => inScratch(dir, use),
    draft: (key, scratch, write) => localDraft(key, join(scratch, key), write),
    async put(key, draftPath) {
      await buckets.upload(draftPath, `${root}/${key}`);
      await move(draftPath, copyPath(dir, key));
    },
    async open({ key, bytes }) {
      const path = copyPath(dir, key);
      if ((await stat(path).catch(() => undefined))?.size !== bytes) await buckets.download(`${root}/${key}`, path);
      return path;
    },
    putLine: (folder, line) =>
      inScratch(dir, async (scratch) => {
        await writeFileWhole(join(scratch, MANIFEST), line);
        await buckets.upload(join(scratch, MANIFEST), `${root}/${folder}/${MANIFEST}`);
      }),
    readText: (key) =>
      inScratch(dir, async (scratch) => {
        await buckets.download(`${root}/${key}`, join(scratch, MANIFEST));
        return readFile(join(scratch, MANIFEST), 'utf8');
      }),
    remove: (key) => buckets.remove(`${root}/${key}`),
    tidy: () => Promise.resolve(),
  };
}

/** A cluster's own storage. Nothing can be moved there, so a draft is written in its place, under its unique name. */
export function sparkStore(root: string, storage: SparkStorage): ObjectStore {
  return {
    list: (folder) => listed(storage, root, folder),
    async scratch(use) {
      const folder = `${root}/${scratchName()}`;
      return use(folder).finally(() => storage.remove(folder).catch(() => undefined));
    },
    async draft(key, _scratch, write) {
      const path = `${root}/${key}`;
      await write(path);
      return { path, bytes: (await storage.list(path))[0].bytes };
    },
    put: () => Promise.resolve(),
    open: ({ key }) => Promise.resolve(`${root}/${key}`),
    putLine: (folder, line) => storage.writeLine(`${root}/${folder}`, line),
    readText: async (key) => (await storage.read(`${root}/${key}`)).toString(),
    remove: (key) => storage.remove(`${root}/${key.replace(/\/part-[^/]+$/, '')}`),
    tidy: () => storage.remove(`${root}/${PRIVATE}`),
  };
}

async function listed(storage: Storage, root: string, folder: string): Promise<StoredObject[]> {
  const start = urlParts(`${root}/${folder}`).key.length - folder.length;
  return (await storage.list(`${root}/${folder}`)).map(({ url, bytes }) => ({
    key: urlParts(url).key.slice(start),
    bytes,
  }));
}

async function move(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await renameFile(from, to);
}
