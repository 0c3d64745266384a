import { basename } from 'node:path';
import { fingerprint } from '../core/fingerprint.js';
import { filesOf, type Manifest, type StoredFile } from './manifest.js';
import type { Drafts, Snapshot, Write } from './locations/lake.js';
import type { Tier } from './store/layout.js';

/** Rises whenever the same source and settings would give other rows, so that no older file is reused. */
export const BUILD_VERSION = 2;

/** The files of a build: those that the lake has already, and the drafts of new ones. */
export class BuildFiles {
  readonly old: Manifest | undefined;
  private readonly drafted = new Map<string, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly drafts: Drafts,
  ) {
    this.old = snapshot.manifest;
  }

  /** @param key All that the file's rows depend on. */
  fileName(tier: Tier, source: string, key: unknown): string {
    const stem = basename(source).replace(/(\.[a-z]+)+$/i, '');
    const plain = stem.replace(/[^\w-]+/g, '_').replace(/^[_-]+/, '');
    return `data/${tier}/${plain.slice(0, 60) || 'trips'}-${fingerprint([BUILD_VERSION, key])}.parquet`;
  }

  existing(file: string): StoredFile | undefined {
    return filesOf(this.old).find((each) => each.file === file && this.snapshot.has(each));
  }

  async add(file: string, write: Write): Promise<StoredFile> {
    const { path, bytes } = await this.drafts.add(file, write);
    this.drafted.set(file, path);
    return { file, bytes };
  }

  /** Where the engine can read a file before the build is published. */
  async pathOf(stored: StoredFile): Promise<string> {
    return this.drafted.get(stored.file) ?? this.snapshot.open(stored);
  }
}
