// What a workspace remembers of its weather and totals. It has their values, so the files may go.

import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { writeFileWhole } from '../../core/files.js';
import { fingerprint } from '../../core/fingerprint.js';
import { isUrl } from '../../core/location.js';
import { step, warn, type TaskOptions } from '../../core/progress.js';
import type { OfficialTotal } from '../../tlc/totals.js';
import type { Connection } from '../connection.js';
import type { WeatherUnits } from '../options.js';
import { nameOf } from '../read/source.js';
import { privatePath } from '../store/layout.js';
import type { ContextFile } from './find.js';
import type { WeatherFile } from './weather/weather-file.js';

const FORMAT = 1;

export interface Entry<Content> {
  path: string;
  stamp: string;
  /** Absent if the file was passed over. */
  content?: Content;
  digest?: string;
}

export interface Remembered<Content> {
  /** The absolute paths that were named. Absent if the files were found beside the data. */
  named?: string[];
  entries: Entry<Content>[];
}

export interface ContextRecord {
  units?: WeatherUnits;
  weather: Remembered<WeatherFile>;
  totals: Remembered<OfficialTotal[]>;
}

const pathIn = (dir: string) => privatePath(dir, 'context.json');

/** A record that is missing, damaged or of another format remembers nothing. */
export async function readRecord(dir: string): Promise<ContextRecord> {
  try {
    const { format, ...record } = JSON.parse(await readFile(pathIn(dir), 'utf8')) as ContextRecord & {
      format: unknown;
    };
    if (format === FORMAT && [record.weather.entries, record.totals.entries].every(Array.isArray)) return record;
  } catch {
    // As if there were none.
  }
  return { weather: { entries: [] }, totals: { entries: [] } };
}

export function writeRecord(dir: string, record: ContextRecord): Promise<void> {
  return writeFileWhole(pathIn(dir), JSON.stringify({ format: FORMAT, ...record }));
}

export type Reader<Content> = (path: string, task: TaskOptions) => Promise<Content>;

/** Reads those of the files that aren't known as they are. One that was not named itself is passed over if it is wrong. */
export async function readEntries<Content>(
  { options, storage }: Connection,
  files: readonly ContextFile[],
  known: readonly Entry<Content>[],
  read: Reader<Content>,
): Promise<Entry<Content>[]> {
  const task = { onProgress: options.onProgress, signal: options.signal };
  const readAt = async (path: string) => {
    if (!isUrl(path)) return read(path, task);
    const scratch = await mkdtemp(join(tmpdir(), 'taxilab-'));
    const copy = join(scratch, nameOf(path).replace(/[^\w.-]/g, '_'));
    try {
      await storage.download(path, copy);
      return await read(copy, task);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.problem.replaceAll(copy, path), error.remedy) : error;
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  };
  const entries: Entry<Content>[] = [];
  for (const { path, stamp, isNamed } of files) {
    const same = known.find((entry) => entry.path === path && entry.stamp === stamp && (entry.content ?? !isNamed));
    try {
      if (!same) step(task, `Reading ${nameOf(path)}`);
      const content = same ? undefined : await readAt(path);
      entries.push(same ?? { path, stamp, content, digest: fingerprint(content) });
    } catch (error) {
      if (isNamed || !(error instanceof InputError)) throw error;
      warn(task, `Skipped: ${error.message}`);
      entries.push({ path, stamp });
    }
  }
  return entries;
}
