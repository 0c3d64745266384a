import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fingerprint } from '../core/fingerprint.js';
import type { Manifest, StoredFile } from './manifest.js';
import { isStored } from './plan.js';
import { TIERS, type Tier } from './store/layout.js';

/** Rises whenever the same source and settings would give other rows, so that no older file is reused. */
const BUILD_VERSION = 1;

/** The files of a build: those that the workspace has already, and new ones that wait in a scratch folder. */
export class Stage {
  /** The new files, by their future paths in the workspace. */
  readonly added: string[] = [];

  constructor(
    private readonly dir: string,
    readonly scratch: string,
    readonly old: Manifest | undefined,
  ) {}

  /** @param key All that the file's rows depend on. */
  fileName(tier: Tier, source: string, key: unknown): string {
    const stem = basename(source).replace(/(\.[a-z]+)+$/i, '');
    const plain = stem.replace(/[^\w-]+/g, '_').replace(/^[_-]+/, '');
    return `data/${tier}/${plain.slice(0, 60) || 'trips'}-${fingerprint([BUILD_VERSION, key])}.parquet`;
  }

  existing(file: string): StoredFile | undefined {
    const stored = this.old?.parts.flatMap((part) => TIERS.map((tier) => part[tier]));
    return stored?.find((each) => each.file === file && isStored(this.dir, each));
  }

  async add(file: string, write: (path: string) => Promise<void>): Promise<StoredFile> {
    const path = join(this.scratch, file);
    await write(path);
    this.added.push(file);
    return { file, bytes: (await stat(path)).size };
  }

  /** Where a file can be read before the build is committed. */
  pathOf({ file }: StoredFile): string {
    return join(this.added.includes(file) ? this.scratch : this.dir, file);
  }
}
