// Buckets have no rename, so nothing in a lake is ever changed. A build adds files under names of their own, then a
// manifest with the next number, which is one object and so appears whole; only then is the old build removed.

import { step } from '../../core/progress.js';
import { filesOf, parseManifest, type Manifest } from '../manifest.js';
import type { Connection } from '../connection.js';
import { keyOf, LAKE_FILE, LAKE_MANIFEST, TIERS } from '../store/layout.js';
import { withLock } from '../store/lock.js';
import type { Draft, Drafts, Snapshot, Lake, Write } from './lake.js';
import { changedByAnother, record } from './record.js';
import type { ObjectStore, StoredObject } from './object-stores.js';

/** The tiers in the folder or bucket that `--lake` names. Its own manifest, not the workspace's, says what it holds. */
export class RemoteLake implements Lake {
  constructor(
    readonly url: string,
    private readonly store: ObjectStore,
    private readonly connection: Connection,
  ) {}

  async look(): Promise<Snapshot> {
    const manifest = await this.manifest((await this.manifests()).at(-1));
    const objects = await this.objects(manifest ? TIERS : []);
    return {
      manifest,
      has: ({ file, bytes }) => objects.get(file)?.bytes === bytes,
      open: ({ file, bytes }) => this.store.open(objects.get(file) ?? { key: keyOf(file), bytes }),
    };
  }

  scratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
    return this.store.scratch(use);
  }

  async change(from: Snapshot, make: (drafts: Drafts) => Promise<Manifest>, assertHeld: () => Promise<void>) {
    const begun = new Set<string>();
    const drafts = new Map<string, Draft>();
    const publish = async (scratch: string) => {
      const add = async (file: string, write: Write) => {
        begun.add(file);
        const draft = { ...(await this.store.draft(keyOf(file), scratch, write)), file };
        drafts.set(file, draft);
        return draft;
      };
      const manifest = await make({ scratch, add });
      const fresh = filesOf(manifest).flatMap(({ file }) => drafts.get(file) ?? []);
      for (const [at, { file, path }] of fresh.entries()) {
        step(this.connection.options, `Publishing to ${this.url}`, at, fresh.length);
        await this.store.put(keyOf(file), path);
      }
      await assertHeld();
      return { manifest, outdated: await this.supersede(from.manifest, manifest) };
    };
    const { manifest, outdated } = await this.store.scratch(publish).catch(async (error: unknown) => {
      if (begun.size > 0) await this.withdraw(begun).catch(() => undefined);
      throw error;
    });
    await record(this.connection.dir, () => Promise.resolve(manifest));
    for (const { key } of outdated) await this.store.remove(key);
    await this.store.tidy();
    return manifest;
  }

  async gold({ name, key }: { name: string; key: string }, write: Write): Promise<string> {
    const file = `data/gold/${name}-${key}.parquet`;
    const find = async () => (await this.objects(['gold'])).get(file);
    const build = async () => {
      await this.store.scratch(async (scratch) => {
        await this.store.put(keyOf(file), (await this.store.draft(keyOf(file), scratch, write)).path);
      });
      // What other builds or settings made of this table would pile up, and a reader of the folder would get them all.
      for (const [other, object] of await this.objects(['gold'])) {
        if (other !== file && other.replace(/-\w+\.parquet$/, '') === `data/gold/${name}`)
          await this.store.remove(object.key);
      }
      return find();
    };
    const { dir, options } = this.connection;
    const object = (await find()) ?? (await withLock(dir, key, options, async () => (await find()) ?? build()));
    if (!object) throw changedByAnother(this.url);
    return this.store.open(object);
  }

  /** Publishes `next` unless another run has replaced `old`, and gives the objects that no longer belong. */
  private async supersede(old: Manifest | undefined, next: Manifest): Promise<StoredObject[]> {
    const objects = await this.objects(next.fingerprint === old?.fingerprint ? TIERS : [...TIERS, 'gold']);
    const manifests = await this.manifests();
    const latest = manifests.at(-1);
    if (JSON.stringify(await this.manifest(latest)) !== JSON.stringify(old)) throw changedByAnother(this.url);
    const number = String(Number(latest?.key.split('/')[1] ?? 0) + 1).padStart(8, '0');
    this.connection.options.signal?.throwIfAborted();
    await this.store.putLine(`manifests/${number}`, JSON.stringify({ ...next, lake: undefined }));
    for (const { file } of filesOf(next)) objects.delete(file);
    return [...manifests, ...objects.values()];
  }

  /** Removes the files of a build that failed. A manifest may have arrived although its write seemed to fail. */
  private async withdraw(files: Set<string>): Promise<void> {
    for (const { file } of filesOf((await this.look()).manifest)) files.delete(file);
    for (const [file, { key }] of await this.objects(TIERS)) if (files.has(file)) await this.store.remove(key);
  }

  /** Oldest first. */
  private async manifests(): Promise<StoredObject[]> {
    const found = (await this.store.list('manifests')).filter(({ key }) => LAKE_MANIFEST.test(key));
    return found.sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  private async manifest(object: StoredObject | undefined): Promise<Manifest | undefined> {
    if (!object) return undefined;
    const text = await this.store.readText(object.key);
    return {
      ...parseManifest(text, { path: `${this.url}/${object.key}`, owner: this.url, flag: '--lake' }),
      lake: this.url,
    };
  }

  /** taxilab's own objects in some folders, by the names of their files. Spark writes a file as a folder of one part. */
  private async objects(folders: readonly string[]): Promise<Map<string, StoredObject>> {
    const all = (await Promise.all(folders.map((folder) => this.store.list(folder)))).flat();
    const own = all.filter(({ key }) => LAKE_FILE.test(key));
    return new Map(own.map((object) => [`data/${object.key.split('/', 2).join('/')}`, object]));
  }
}
