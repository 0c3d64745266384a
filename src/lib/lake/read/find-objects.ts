import { InputError } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { urlParts, withKey } from '../../core/location.js';
import { SparkStorage } from '../../storage/spark-storage.js';
import type { Storage, StoredObject } from '../../storage/storage.js';
import { isLakeObject } from '../store/layout.js';
import type { FileTree, Listed, Match } from './source.js';

/** The objects that a URL of a file, a folder or a glob comes to, and the tree that they are in. */
export async function findObjects(pattern: string, storage: Storage): Promise<{ matches: Match[]; tree: FileTree }> {
  const { default: picomatch } = await import('picomatch');
  const steps = urlParts(pattern).key.split('/').filter(Boolean);
  const firstWild = steps.findIndex((each) => /[*?[{]/.test(each));
  const literal = await storage.list(pattern);
  const fixed = literal.length > 0 || firstWild < 0 ? steps : steps.slice(0, firstWild);
  const fits = fixed === steps ? () => true : picomatch(steps.slice(firstWild).join('/'));
  const base = withKey(pattern, fixed.join('/'));
  const files = (fixed === steps ? literal : await storage.list(base)).map(listed);
  const matches = files.flatMap((file) => {
    const below = urlParts(file.path).key.split('/').slice(fixed.length);
    const isChosen = below.some((_, at) => fits(below.slice(0, at + 1).join('/')));
    return below.length === 0 || (isChosen && !isLakeObject(below.join('/'))) ? { file, below } : [];
  });
  if (matches.length > 0 || (fixed === steps && files.length > 0)) {
    return { matches, tree: objectTree(storage, base, files) };
  }
  throw new InputError(
    fixed === steps ? `There is no such file or folder: ${pattern}.` : `No file matches ${pattern}.`,
    'Check the URL given to --data.',
  );
}

function listed({ url, bytes, modified, digest }: StoredObject): Listed {
  return { path: url, bytes, stamp: `${bytes} ${modified}`, digest: fingerprint([bytes, digest ?? [url, modified]]) };
}

/** @param files All that is below `base`, but for hidden folders on Spark, which shows one only if it is named. */
function objectTree(storage: Storage, base: string, files: Listed[]): FileTree {
  const slashed = (folder: string) => folder.replace(/\/?$/, '/');
  const isOneObject = files.every(({ path }) => path === base);
  return {
    async list(folder) {
      if (!slashed(folder).startsWith(slashed(base))) {
        // A key may be limited to what was named.
        return isOneObject ? [] : (await storage.list(folder).catch(noneIfRefused)).map(listed);
      }
      // Each question is a job on Spark, so partitions, of which there may be thousands, are taken to hide nothing.
      const isUnseen = storage instanceof SparkStorage && /\/[^/=]*\/[._][^/]*$/.test(folder);
      if (isUnseen) return (await storage.list(folder)).map(listed);
      const prefix = slashed(folder);
      return files.filter(({ path }) => path.startsWith(prefix));
    },
    fetch: ({ path }, copy) => storage.download(path, copy).then(() => copy),
  };
}

function noneIfRefused(error: unknown): never[] {
  if (error instanceof InputError) return [];
  throw error;
}
