import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import { replaceFile, writeFileWhole } from '../core/files.js';
import { checkedOptions, FOLDER, listOfKind, needed, NUMBER, TASK_KINDS, textOf, type Kinds } from '../core/kinds.js';
import { step } from '../core/progress.js';
import type { TaskOptions } from '../core/progress.js';
import { DEFAULT_SEED } from '../core/random.js';
import { duckDbPath } from '../engine/duckdb-dialect.js';
import { openDuckDb } from '../engine/duckdb.js';
import type { Engine } from '../engine/engine.js';
import { tripFileName } from '../tlc/file-names.js';
import { serviceNamed } from '../tlc/services.js';
import type { Service } from '../tlc/services.js';
import { cityFiles } from '../tlc/synthetic/city.js';
import { SYNTHETIC_KEY } from '../tlc/synthetic/mark.js';
import { planSample } from '../tlc/synthetic/plan.js';
import type { SampleFile } from '../tlc/synthetic/plan.js';
import { syntheticTripsSql } from '../tlc/synthetic/trips-sql.js';
import { SYNTHETIC_WEATHER_FILE, syntheticWeatherText } from '../tlc/synthetic/weather.js';
import { startOf } from './read/formats.js';

export interface SampleOptions extends TaskOptions {
  /** The folder to write to. */
  dir: string;
  /** The number of trips in all files together. */
  rows: number;
  /** Default: yellow alone. */
  services?: readonly Service[];
  /** Default 42. */
  seed?: number;
  /** Files written at once. The trips don't depend on it. Default: one for each core, and four at most. */
  threads?: number;
}

export interface Sample {
  rows: number;
  /** The paths of the trip files. */
  files: string[];
  zoneFiles: string[];
  /** The made-up weather that the trips follow. */
  weatherFile: string;
}

const KINDS: Kinds<SampleOptions> = {
  dir: needed(FOLDER),
  rows: needed(NUMBER),
  services: listOfKind("a list such as ['yellow', 'green']", textOf('')),
  seed: NUMBER,
  ...TASK_KINDS,
};

/**
 * Writes a year of synthetic trips as monthly Parquet files in TLC's layout, with the zones and weather of their made-up city.
 * It replaces an earlier sample of the same services, and no other file.
 */
export async function writeSample(given: SampleOptions): Promise<Sample> {
  const options = checkedOptions('writeSample', given, KINDS);
  const { rows, seed = DEFAULT_SEED, threads = Math.min(4, availableParallelism()) } = options;
  const dir = resolve(options.dir);
  const services = (options.services ?? ['yellow']).map(serviceNamed);
  const plan = planSample(rows, services, seed);
  const pathOf = ({ service, month }: SampleFile) => join(dir, tripFileName(service, month));
  const files = plan.map(pathOf);
  const zoneFiles = Object.entries(cityFiles()).map(([name, text]) => ({ path: join(dir, name), text }));
  const weatherFile = join(dir, SYNTHETIC_WEATHER_FILE);
  const engines = await Promise.all(
    plan.slice(0, Math.max(1, threads)).map(() => openDuckDb({ threads: 1, signal: options.signal })),
  );
  try {
    await mkdir(dir, { recursive: true });
    const present = (await readdir(dir)).map((name) => join(dir, name));
    const earlier = await earlierSample(engines[0], present, services);
    for (const { path, text } of zoneFiles) {
      if (present.includes(path) && (await readFile(path, 'utf8')) === text) earlier.push(path);
    }
    if (present.includes(weatherFile) && (await startOf(weatherFile)).includes(SYNTHETIC_KEY))
      earlier.push(weatherFile);
    const wanted = [...files, weatherFile, ...zoneFiles.map(({ path }) => path)];
    const foreign = wanted.find((path) => present.includes(path) && !earlier.includes(path));
    if (foreign !== undefined) {
      throw new InputError(`${foreign} is in the way, and is not part of a sample.`, 'Give --save another folder.');
    }

    let written = 0;
    step(options, 'Making synthetic trips', written, rows);
    await shareOut(plan, engines, async (file, engine) => {
      await replaceFile(pathOf(file), (temporary) => writeTrips(engine, file, temporary));
      step(options, 'Making synthetic trips', (written += file.rows), rows);
    });
    for (const { path, text } of zoneFiles) await writeFileWhole(path, text);
    await writeFileWhole(weatherFile, syntheticWeatherText(seed));
    for (const path of earlier) if (!wanted.includes(path)) await rm(path);
    return { rows, files, zoneFiles: zoneFiles.map(({ path }) => path), weatherFile };
  } catch (error) {
    if (codeOf(error)?.startsWith('E') !== true && !messageOf(error).startsWith('IO Error')) throw error;
    const problem = `The sample can't be written to ${dir} (${messageOf(error)}).`;
    throw new InputError(
      problem,
      'Give --save a folder that you can write to, with about 25 bytes free for each trip.',
    );
  } finally {
    await Promise.all(engines.map((engine) => engine.close()));
  }
}

function writeTrips(engine: Engine, file: SampleFile, path: string): Promise<unknown> {
  const mark = `{'${SYNTHETIC_KEY}': 'seed ${file.seed}'}`;
  const format = `FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL 1, KV_METADATA ${mark}`;
  return engine.query(`COPY (${syntheticTripsSql(file)}) TO ${engine.dialect.text(path)} (${format})`);
}

/** Those of `paths` that are synthetic trips of these services, under the names that a sample gives them. */
async function earlierSample(engine: Engine, paths: string[], services: Service[]): Promise<string[]> {
  const name = new RegExp(`[\\\\/](${services.join('|')})_tripdata_\\d{4}-\\d\\d\\.parquet$`);
  const found: string[] = [];
  for (const path of paths.filter((candidate) => name.test(candidate))) {
    const marks = `SELECT 1 FROM parquet_kv_metadata(${duckDbPath(path)}) WHERE key = '${SYNTHETIC_KEY}'`;
    if ((await engine.query(marks).catch(() => [])).length > 0) found.push(path);
  }
  return found;
}

/** Each engine takes the next file as it comes free. After a failure the files in hand are finished, and no more. */
async function shareOut(
  plan: readonly SampleFile[],
  engines: readonly Engine[],
  write: (file: SampleFile, engine: Engine) => Promise<void>,
): Promise<void> {
  const waiting = [...plan];
  const runs = engines.map(async (engine) => {
    try {
      for (let file = waiting.shift(); file; file = waiting.shift()) await write(file, engine);
    } finally {
      waiting.length = 0;
    }
  });
  await Promise.allSettled(runs);
  await Promise.all(runs);
}
