// What a file is, by its first bytes.

import { createReadStream } from 'node:fs';
import { utf16Of } from './lines.js';
import { GET_AGAIN, NotRead, NotTripData } from './refusals.js';

export type Format = 'Parquet' | 'Arrow' | 'JSON' | 'CSV' | 'gzip' | 'zstd' | 'zip';

const FORMATS: [Format, start: RegExp][] = [
  ['Parquet', /^PAR1/],
  ['Arrow', /^(ARROW1|\xff{4}..\0\0)/s],
  ['gzip', /^\p{Cc}\x8b/u],
  // The second is a frame to be skipped, with which pzstd begins.
  ['zstd', /^(\(\xb5\/\xfd|[P-_]\*M\p{Cc})/u],
  ['zip', /^PK\p{Cc}/u],
];

/** How files begin that turn up under the name of trip data, what they are, and what to do. */
const IMPOSTORS: [start: RegExp, what: string, remedy: string][] = [
  [/^$/, 'empty', GET_AGAIN],
  [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)/i, 'an HTML page', `A download has failed. ${GET_AGAIN}`],
  [/^(\xef\xbb\xbf)?\s*<[?!a-z]/i, 'an XML page', `A download has failed. ${GET_AGAIN}`],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the real file with `git lfs pull`.'],
];

const SAVE_AS = 'Save the trips as Parquet or CSV.';

/** Formats that may well hold trips. */
const UNREAD: [start: RegExp, what: string, remedy: string][] = [
  [/^ORC[^A-Za-z_]/, 'ORC', SAVE_AS],
  [/^Obj\p{Cc}/u, 'Avro', SAVE_AS],
  [/^FEA1/, 'Feather of version 1', SAVE_AS],
  [/^PARE\p{Cc}/u, 'encrypted Parquet', SAVE_AS],
  [/^(SQLite format 3|.{8}DUCK\p{ASCII}\0)/su, 'a database', SAVE_AS],
  [/^(PK.{28}(\[Content_Types|xl\/|docProps|_rels|mimetype)|\xd0\xcf)/s, 'a workbook', 'Save its sheet as CSV.'],
  [/^.{257}ustar/s, 'a tar archive', 'Unpack it, and name the files in it.'],
  [/^(BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!|\p{Cc}"M\p{Cc})/u, 'compressed, but not with gzip, zstd or zip', 'Decompress it.'],
];

/** So many bytes tell a format. */
export const START = 512;

/** The first bytes of a file, or of its blocks, one character each. */
export async function startOf(file: string | AsyncIterable<Buffer>): Promise<string> {
  const blocks: AsyncIterable<Buffer> = typeof file === 'string' ? createReadStream(file, { end: START }) : file;
  let start = '';
  for await (const block of blocks) {
    start += block.toString('latin1', 0, START);
    if (start.length >= START) break;
  }
  return start;
}

/** What has no mark of its own is taken for CSV. */
export function formatOf(start: string): Format {
  const text = (utf16Of(start) ? start.replaceAll('\0', '') : start).replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
  const isJson = /^\s*(\{\s*"|\[\s*[[{\]])/.test(text);
  return FORMATS.find(([, pattern]) => pattern.test(start))?.[0] ?? (isJson ? 'JSON' : 'CSV');
}

/** Refuses a file that is known to be of no format that is read. */
export function refuseOtherFormats(path: string, start: string): void {
  const impostor = IMPOSTORS.find(([pattern]) => pattern.test(start));
  if (impostor) throw new NotTripData(path, `it is ${impostor[1]}`, impostor[2]);
  const unread = UNREAD.find(([pattern]) => pattern.test(start));
  if (unread) throw new NotRead(`${path} isn’t read: it is ${unread[1]}.`, unread[2]);
}
