import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Unavailable, type InputError } from '../core/errors.js';
import { step, warn } from '../core/progress.js';
import { openDuckDb } from '../engine/duckdb.js';
import type { Engine } from '../engine/engine.js';
import { Buckets } from '../storage/buckets.js';
import { isZoneFile } from '../tlc/zones/files.js';
import { readZones } from '../tlc/zones/read.js';
import { withSilverColumns } from './clean/derive.js';
import type { FileFacts } from './intake.js';
import { readManifest } from './manifest.js';
import { checkOptions, resourcesOf, type WorkspaceOptions } from './options.js';
import type { Write } from './locations/lake.js';
import { duckDbAccess } from './read/duckdb-access.js';
import { findSources, type Source } from './read/find-sources.js';
import { readSource } from './read/read-source.js';
import { isPassedOver } from './read/refusals.js';
import { mayHoldTrips } from './read/source-names.js';
import { namedZones, zonesBeside, type ZoneCopier } from './remote-zones.js';
import { locate } from './connection.js';
import { explainingFaults } from './store/faults.js';
import { defineZones } from './views.js';

/** Files read for a moment, outside any workspace. */
export interface TripFiles {
  /** Has the view `trips`: silver's columns, `source_row`, `malformed`, and `input_row`, which orders all the rows. */
  engine: Engine;
  rows: number;
  files: FileFacts[];
  /** An empty folder, removed afterwards. */
  scratch: string;
}

/**
 * Gives `use` every row of the files in `data`, uncleaned, whatever columns they lack. Nothing is written to the
 * workspace in `out`; its zones serve unless others are named.
 */
export async function withTripFiles<Result>(
  options: WorkspaceOptions & Required<Pick<WorkspaceOptions, 'data'>>,
  use: (trips: TripFiles) => Promise<Result>,
): Promise<Result> {
  checkOptions(options);
  const storage = new Buckets(options);
  const sources = await findSources([options.data].flat(), { storage });
  const scratch = await mkdtemp(join(tmpdir(), 'taxilab-'));
  const { threads, engineBytes } = resourcesOf(options);
  const spillFolder = join(scratch, 'spill');
  const engine = await openDuckDb({ threads, memoryBytes: engineBytes, spillFolder, signal: options.signal });
  try {
    const first = sources.find(mayHoldTrips) ?? sources[0];
    const zones = await zonesFor(options, first.archive?.path ?? first.path, { storage, copies: scratch });
    const access = duckDbAccess(engine, { ...zones, storage, scratch, task: options });
    const files: FileFacts[] = [];
    const selects: string[] = [];
    const skipped = new Map<Source, InputError>();
    for (const [at, source] of sources.entries()) {
      step(options, 'Reading trips', at, sources.length);
      const path = join(scratch, `read-${at}.parquet`);
      const place = (write: Write) => write(path).then(() => ({ path }));
      const read = await explainingFaults(scratch, () =>
        readSource(access, source, { settings: options, forAnalysis: false, place }),
      ).catch((error: unknown) => {
        if (error instanceof Unavailable || !isPassedOver(source, error)) throw error;
        skipped.set(source, error as InputError);
      });
      if (read === undefined) continue;
      const { facts } = read;
      for (const warning of facts.warnings) warn(options, `${facts.name}: ${warning}`);
      files.push(facts);
      selects.push(`SELECT *, ${at * 2 ** 36} + source_row AS input_row FROM ${engine.dialect.parquet([path])}`);
    }
    if (files.length === 0) throw skipped.get(first) ?? [...skipped.values()][0];
    for (const [{ path }, { problem }] of skipped) if (!isZoneFile(path)) warn(options, `Skipped: ${problem}`);
    await defineZones(engine, zones.zones);
    const more = ['source_row', 'malformed', 'input_row'];
    await engine.defineView('trips', withSilverColumns(engine.dialect, selects.join(' UNION ALL '), files, more));
    const rows = files.reduce((sum, file) => sum + file.rows, 0);
    return await use({ engine, rows, files, scratch: await mkdtemp(join(scratch, 'own-')) });
  } finally {
    await engine.close();
    await rm(scratch, { recursive: true, force: true });
  }
}

async function zonesFor(options: WorkspaceOptions, firstFile: string, copier: ZoneCopier) {
  const { zones, out = 'out' } = options;
  const manifest = zones === undefined ? await readManifest(resolve(out)) : undefined;
  if (manifest?.zones.length) return { zones: manifest.zones, zoneFiles: manifest.zoneFiles };
  const zoneFiles = await (zones === undefined
    ? zonesBeside([firstFile], [], copier)
    : namedZones(locate(zones), copier));
  const onWarning = (message: string) => {
    warn(options, message);
  };
  return { zones: await readZones(zoneFiles, onWarning), zoneFiles };
}
