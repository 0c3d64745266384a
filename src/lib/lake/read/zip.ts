// A zip archive is read as a folder. Nothing is ever written under a name that it gives.

import { createWriteStream } from 'node:fs';
import { sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { codeOf } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { count } from '../../core/format.js';
import { isUrl } from '../../core/location.js';
import { chooseFiles } from './choose-files.js';
import { LIMITS, mostUnpacked } from './limits.js';
import { GET_AGAIN, NotRead, unpacksTooFar } from './refusals.js';
import { isMarker } from './source-names.js';
import type { FileTree, Found, Listed } from './source.js';

const UNZIP = 'Unzip it, and name the files in it.';

/** The files in an archive, whose bytes are in `local`, chosen as those of a folder are. */
export async function filesInZip(zip: Found, local: string): Promise<Found[]> {
  const entries = await entriesOf(zip.path, local);
  const [size, most] = [entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0), mostUnpacked(zip.bytes)];
  if (size > most) throw unpacksTooFar(zip.path, most);
  const slash = isUrl(zip.path) ? '/' : sep;
  const matches = entries.map(({ fileName: member, uncompressedSize: bytes }) => {
    const below = member.split('/').filter((step) => step !== '.' && step !== '');
    const archive = { path: zip.path, member, most: Math.ceil((most * bytes) / Math.max(1, size)) };
    const digest = zip.digest && fingerprint([zip.digest, member]);
    return { file: { path: [zip.path, ...below].join(slash), bytes, stamp: zip.stamp, digest, archive }, below };
  });
  const tree: FileTree = {
    list: (folder) =>
      Promise.resolve(matches.flatMap(({ file }) => (file.path.startsWith(folder + slash) ? file : []))),
    fetch: (file, copy) => extract(local, file, copy),
  };
  const files = await chooseFiles(matches, tree);
  if (files.length === 0) throw new NotRead(`${zip.path} is a zip archive that holds no files.`, 'Name another.');
  return files.map((file) => ({ ...file, guessed: file.guessed || zip.guessed }));
}

async function entriesOf(path: string, local: string): Promise<Entry[]> {
  const refuse = (what: string, remedy = UNZIP) => new NotRead(`${path} is ${what}.`, remedy);
  const zip = await openZip(local).catch((cause: unknown) => {
    throw codeOf(cause) ? cause : refuse('cut off: it begins as a zip archive, but its end is missing', GET_AGAIN);
  });
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) {
    const { fileName: name } = entry;
    if (/^(\[Content_Types\]\.xml|mimetype)$/.test(name)) throw refuse('a workbook', 'Save its sheet as CSV.');
    if (name.endsWith('/') || isMarker(name.slice(name.lastIndexOf('/') + 1))) continue;
    if (entry.isEncrypted()) throw refuse('a zip archive with a password');
    if (!entry.canDecodeFileData()) throw refuse('a zip archive that is compressed, but not with deflate');
    if (entries.has(name)) throw refuse(`a zip archive with two files named ${name}`);
    if (entries.set(name, entry).size > LIMITS.archiveFiles) {
      throw refuse(`a zip archive with more than the limit of ${count(LIMITS.archiveFiles)} files`);
    }
  }
  return [...entries.values()];
}

async function openZip(local: string): Promise<ZipFile> {
  const { openPromise } = await import('yauzl');
  return openPromise(local);
}

/** The bytes of a file of the archive in `local`. */
export async function* blocksInZip(local: string, { archive }: Listed): AsyncGenerator<Buffer> {
  const zip = await openZip(local);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName !== archive?.member) continue;
    let checksum = 0;
    for await (const block of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(block, checksum);
      yield block;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
    return;
  }
  throw new Error('its archive no longer has it');
}

/** Copies a file of the archive in `local` to `copy`, and gives that. */
export async function extract(local: string, file: Listed, copy: string, signal?: AbortSignal): Promise<string> {
  await pipeline(blocksInZip(local, file), createWriteStream(copy), { signal });
  return copy;
}
