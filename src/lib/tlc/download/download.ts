import { stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { checkedOptions, FOLDER, kind, listOfKind, needed, TASK_KINDS, textOf, wholeFrom } from '../../core/kinds.js';
import type { Kinds } from '../../core/kinds.js';
import { withLockIn } from '../../core/lock.js';
import { step, warn } from '../../core/progress.js';
import { tripFileName, ZONE_LOOKUP_FILE } from '../file-names.js';
import { serviceNamed } from '../services.js';
import type { Service } from '../services.js';
import { checkPlace, fetchFile } from './fetch-file.js';
import type { FetchOptions, FileStatus } from './fetch-file.js';
import { monthsOf } from './months.js';
import { workFolder } from './receipts.js';
import { RETRIES } from './retry.js';
import { NOAA_URL, weatherPaths } from './weather.js';

const TLC_URL = 'https://d37ci6vzurychx.cloudfront.net';
const ZONE_FILES = [ZONE_LOOKUP_FILE, 'taxi_zones.zip'];

export interface DownloadOptions extends FetchOptions {
  /** `weather` is NOAA's, for Central Park. */
  service: Service | 'weather';
  /** Years, months and ranges: `2023`, `2024-01`, `2022-11..2023-02`. */
  periods: readonly string[];
  /** The folder to save to. */
  dir: string;
  /** A mirror with `trip-data/` and `misc/` under it. Default: TLC's own host, or for the weather NOAA's. */
  baseUrl?: string;
}

export interface DownloadedFile {
  path: string;
  /** `failed` is for zone files alone: a month that fails stops the download. */
  status: FileStatus | 'failed';
  /** The size on disk, or null where there is no file. */
  bytes: number | null;
}

export interface Download {
  files: DownloadedFile[];
  zoneFiles: DownloadedFile[];
}

const SECONDS = kind('a number of seconds', (value) => Number.isFinite(value) && Number(value) >= 0);

const KINDS: Kinds<DownloadOptions> = {
  service: needed(textOf('yellow, green, fhvhv or weather')),
  periods: needed(listOfKind("a list such as ['2023', '2024-01']", textOf(''))),
  dir: needed(FOLDER),
  // A wrong one is refused below, without repeating what may hold a password.
  baseUrl: kind('', () => true),
  retries: kind('a whole number', (value) => value === Infinity || wholeFrom(0).accepts(value)),
  waitSeconds: SECONDS,
  timeoutSeconds: SECONDS,
  ...TASK_KINDS,
};

/**
 * Saves TLC's monthly trip files and its zone files, or NOAA's weather. Run again, it resumes a file that was cut short, fetches one that
 * was republished, and leaves the rest. It never replaces a file that it didn't write.
 */
export async function download(given: DownloadOptions): Promise<Download> {
  const options = checkedOptions('download', given, KINDS);
  const isWeather = options.service === 'weather';
  const dir = resolve(options.dir);
  const folder = { options, dir, base: baseUrlOf(options.baseUrl ?? (isWeather ? NOAA_URL : TLC_URL)) };
  // Wrong periods are refused before the folder is made.
  const saveAll = isWeather ? weatherSaver(folder) : tripSaver(folder, serviceNamed(options.service));
  try {
    return await withLockIn(workFolder(dir), 'download', options, saveAll);
  } catch (error) {
    if (codeOf(error)?.startsWith('E') !== true) throw error;
    throw new InputError(
      `The files can't be saved in ${dir} (${messageOf(error)}).`,
      'Make room there or give --save another folder, and run the command again.',
    );
  }
}

/** Where files come from, and where they go. */
interface Folder {
  options: DownloadOptions;
  base: URL;
  dir: string;
}

async function save({ options, base, dir }: Folder, from: string, retries = options.retries): Promise<DownloadedFile> {
  const path = join(dir, basename(from));
  step(options, `Asking for ${basename(from)}`);
  const status = await fetchFile(new URL(from, base), path, { ...options, retries });
  return { path, status, bytes: status === 'unpublished' ? null : (await stat(path)).size };
}

function tripSaver(folder: Folder, service: Service): () => Promise<Download> {
  const { options, base, dir } = folder;
  const months = monthsOf(service, options.periods);
  const names = months.map((month) => tripFileName(service, month));
  return async () => {
    for (const name of [...names, ...ZONE_FILES]) await checkPlace(join(dir, name));
    const files: DownloadedFile[] = [];
    for (const name of names) files.push(await save(folder, `trip-data/${name}`));
    const missing = months.filter((_, at) => files[at].status === 'unpublished');
    if (missing.length === months.length) {
      throw new InputError(
        `${base.href} has no ${service} file for ${listOf(options.periods, 'or')}.`,
        'TLC publishes a month about two months after its end: ask for an earlier one.',
      );
    }
    if (missing.length > 0) warn(options, `Not published: ${listOf(missing)}.`);

    const zoneFiles: DownloadedFile[] = [];
    for (const name of ZONE_FILES) {
      zoneFiles.push(
        // The trips can do without these, so they are not worth waiting out a block.
        await save(folder, `misc/${name}`, options.retries ?? RETRIES).catch((error: unknown) => {
          if (!(error instanceof InputError)) throw error;
          warn(options, error.problem);
          return { path: join(dir, name), status: 'failed', bytes: null };
        }),
      );
    }
    for (const { path } of zoneFiles.filter((file) => file.bytes === null)) {
      warn(options, `The trips are saved without ${basename(path)}. It is on TLC's "Trip Record Data" page.`);
    }
    return { files, zoneFiles };
  };
}

function weatherSaver(folder: Folder): () => Promise<Download> {
  const { options, base, dir } = folder;
  const paths = weatherPaths(options.periods);
  return async () => {
    for (const path of paths) await checkPlace(join(dir, basename(path)));
    const files: DownloadedFile[] = [];
    for (const path of paths) files.push(await save(folder, path));
    const missing = files.filter(({ status }) => status === 'unpublished').map(({ path }) => basename(path));
    if (missing.length === files.length) {
      throw new InputError(
        `${base.href} has none of NOAA's weather files.`,
        'Check --base-url, or download them by hand.',
      );
    }
    if (missing.length > 0) warn(options, `Not published: ${listOf(missing)}.`);
    return { files, zoneFiles: [] };
  };
}

function baseUrlOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.username !== '' || url.password !== '') {
    throw new InputError("The base URL can't be used.", 'Give an http:// or https:// address, with no password in it.');
  }
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}
