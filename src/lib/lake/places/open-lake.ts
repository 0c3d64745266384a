import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isUrl } from '../../core/location.js';
import { Buckets } from '../../storage/buckets.js';
import type { Manifest } from '../manifest.js';
import { locate, type Site } from '../site.js';
import { MANIFEST } from '../store/layout.js';
import { homeLake } from './home-lake.js';
import type { Lake } from './lake.js';
import { RemoteLake } from './remote-lake.js';
import { bucketShelf, clusterShelf, folderShelf } from './shelves.js';

/** The lake that the options name, or else the one that the workspace remembers. */
export function openLake(site: Site, remembered: Manifest | undefined): Lake {
  const { dir, options, storage } = site;
  const url = locate(options.lake ?? remembered?.lake ?? join(dir, 'data'), site);
  if (url === join(dir, 'data')) return homeLake(dir, options);
  if (!isUrl(url) && basename(url) === 'data' && existsSync(join(url, '..', MANIFEST))) {
    throw new InputError(
      `${url} holds the tiers of another workspace.`,
      `Open that with --out ${dirname(url)}, or name another --lake.`,
    );
  }
  if (!isUrl(url)) return new RemoteLake(url, folderShelf(url), site);
  return new RemoteLake(
    url,
    storage instanceof Buckets ? bucketShelf(url, storage, dir) : clusterShelf(url, storage),
    site,
  );
}
