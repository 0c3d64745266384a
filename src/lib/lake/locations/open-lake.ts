import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isUrl } from '../../core/location.js';
import { Buckets } from '../../storage/buckets.js';
import type { Manifest } from '../manifest.js';
import { locate, type Connection } from '../connection.js';
import { MANIFEST } from '../store/layout.js';
import { homeLake } from './home-lake.js';
import type { Lake } from './lake.js';
import { RemoteLake } from './remote-lake.js';
import { bucketStore, sparkStore, folderStore } from './object-stores.js';

/** The lake that the options name, or else the one that the workspace remembers. */
export function openLake(connection: Connection, remembered: Manifest | undefined): Lake {
  const { dir, options, storage } = connection;
  const url = locate(options.lake ?? remembered?.lake ?? join(dir, 'data'), connection);
  if (url === join(dir, 'data')) return homeLake(dir, options);
  if (!isUrl(url) && basename(url) === 'data' && existsSync(join(url, '..', MANIFEST))) {
    throw new InputError(
      `${url} holds the tiers of another workspace.`,
      `Open that with --out ${dirname(url)}, or name another --lake.`,
    );
  }
  if (!isUrl(url)) return new RemoteLake(url, folderStore(url), connection);
  return new RemoteLake(
    url,
    storage instanceof Buckets ? bucketStore(url, storage, dir) : sparkStore(url, storage),
    connection,
  );
}
