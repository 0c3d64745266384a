import { mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Manifest, StoredFile } from '../manifest.js';

/** Has the engine write one Parquet file. */
export type Write = (path: string) => Promise<unknown>;

/** A new file, which no reader sees before its build is published. */
export interface Draft extends StoredFile {
  /** Where the engine can read it. */
  path: string;
}

/** What a lake held when it was looked at. */
export interface Snapshot {
  manifest?: Manifest;
  /** True if a file of the manifest is there, and of its size. */
  has(stored: StoredFile): boolean;
  /** Where the engine can read such a file. */
  open(stored: StoredFile): Promise<string>;
}

/** Where a workspace's tiers are kept. Its files go by the names that they have in a workspace: `data/silver/…`. */
export interface Lake {
  /** Nothing for the workspace's own `data` folder. */
  readonly url?: string;
  look(): Promise<Snapshot>;
  /** Lends a folder that the engine can write and read. */
  scratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result>;
  /**
   * Has `make` draft a build's new files, and publishes it whole, or leaves the lake as it was. The workspace's own
   * manifest follows. The caller holds the lock on the data.
   */
  change(
    from: Snapshot,
    make: (drafts: Drafts) => Promise<Manifest>,
    assertHeld: () => Promise<void>,
  ): Promise<Manifest>;
  /**
   * Where the engine can read a gold table, which is written first unless it is current.
   * @param key A digest of all that its rows depend on.
   */
  gold(table: { name: string; key: string; fingerprint: string }, write: Write): Promise<string>;
}

export interface Drafts {
  /** A folder that the engine can write and read. */
  scratch: string;
  add(file: string, write: Write): Promise<Draft>;
}

export async function localDraft(file: string, path: string, write: Write): Promise<Draft> {
  await mkdir(dirname(path), { recursive: true });
  await write(path);
  return { file, path, bytes: (await stat(path)).size };
}
