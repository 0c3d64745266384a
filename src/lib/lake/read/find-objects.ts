import { InputError } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { urlParts, withKey } from '../../core/location.js';
import type { Storage } from '../../storage/storage.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { isLakeObject } from '../store/layout.js';
import type { Source } from './find-sources.js';
import { DATA_NAME, MAYBE_DATA_NAME, PASSED_OVER } from './source-names.js';

/** The objects that a URL of a file, a folder or a glob comes to, chosen as local files are. */
export async function findObjects(pattern: string, storage: Storage): Promise<Omit<Source, 'name'>[]> {
  const { default: picomatch } = await import('picomatch');
  const steps = urlParts(pattern).key.split('/').filter(Boolean);
  const firstWild = steps.findIndex((each) => /[*?[{]/.test(each));
  const literal = await storage.list(pattern);
  const fixed = literal.length > 0 || firstWild < 0 ? steps : steps.slice(0, firstWild);
  const matches = fixed === steps ? () => true : picomatch(steps.slice(firstWild).join('/'));
  const listed = fixed === steps ? literal : await storage.list(withKey(pattern, fixed.join('/')));
  const found = listed.flatMap(({ url, bytes, modified, digest }) => {
    const below = urlParts(url).key.split('/').slice(fixed.length);
    const name = url.slice(url.lastIndexOf('/') + 1);
    const isNamed = below.length === 0;
    const isChosen = below.some((_, at) => matches(below.slice(0, at + 1).join('/')));
    const isPassedOver = below.some((each) => PASSED_OVER.test(each)) || isLakeObject(below.join('/'));
    if (!isNamed && (!isChosen || isPassedOver || !(DATA_NAME.test(name) || MAYBE_DATA_NAME.test(name)))) return [];
    const guessed = isZoneFile(name) || (!isNamed && !DATA_NAME.test(name));
    return {
      path: url,
      bytes,
      stamp: `${bytes} ${modified}`,
      guessed,
      digest: fingerprint([bytes, digest ?? [url, modified]]),
    };
  });
  if (found.length > 0 || (fixed === steps && listed.length > 0)) return found;
  throw new InputError(
    fixed === steps ? `There is no such file or folder: ${pattern}.` : `No file matches ${pattern}.`,
    'Check the URL given to --data.',
  );
}
