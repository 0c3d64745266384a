import { appendFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { checkWhole } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { without } from '../../core/objects.js';
import { step } from '../../core/progress.js';
import { duckDbPath } from '../../engine/duckdb-dialect.js';
import type { Engine } from '../../engine/engine.js';
import { type WorkspaceOptions, checkWorkspaceOptions } from '../../lake/options.js';
import { findSources } from '../../lake/read/find-sources.js';
import { SILVER_SCHEMA } from '../../lake/silver-schema.js';
import { withTripFiles } from '../../lake/with-trip-files.js';
import { Buckets } from '../../storage/buckets.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import { baseView, isAdded } from '../../trips/view.js';
import { readTrips, type Input } from '../features/trip-columns.js';
import { readsOf } from '../trip-model.js';
import { checkNotInput, checkSavePath, saveTo } from '../../core/save-path.js';
import { withOwnColumns } from './own-values.js';
import { addedColumns, linesOf } from './priced-lines.js';
import { findModel, type SavedModels, checkSaved } from './saved-models.js';
import { billWarnings, unseenServices } from './warnings.js';

export interface PredictFileOptions extends Omit<WorkspaceOptions, 'rules' | 'limit' | 'skipBadFiles'> {
  /** Trip files, folders and globs. They don't become the workspace's data. */
  data: string | readonly string[];
  /** The Parquet file to write. */
  save: string;
  /** How many rows are in memory at once. Default 500,000. */
  batchRows?: number;
}

export interface PricedFile {
  file: string;
  rows: number;
  /** The rows that got a prediction. */
  priced: number;
  warnings: string[];
}

/** Writes every row of some trip files, uncleaned and in order, with silver's columns and its prediction. */
export async function predictFile(saved: SavedModels, options: PredictFileOptions): Promise<PricedFile> {
  checkSaved('predictFile', saved);
  const reading = without(options, ['save', 'batchRows']);
  checkWorkspaceOptions('predictFile', options, {}, ['save', 'batchRows']);
  checkWhole('batchRows', options.batchRows ?? 1, 1);
  if (typeof options.save !== 'string' || [options.data].flat().some((path) => typeof path !== 'string')) {
    throw new InputError(
      'predictFile needs data and save.',
      'Give the paths of the trips, and of a Parquet file to write.',
    );
  }
  const file = resolve(options.save);
  const sources = await findSources([options.data].flat(), { storage: new Buckets(options) });
  await checkNotInput(file, sources);
  if (!/\.parquet$/i.test(file))
    throw new InputError(`${file} would hold Parquet.`, 'Give --save a name ending .parquet.');
  return withTripFiles(reading, async ({ engine, scratch }) => {
    await checkSavePath(file, () => holdsPredictions(engine, file));
    const [ordered, prices] = [join(scratch, 'trips.parquet'), join(scratch, 'prices.csv')];
    const session = { engine, task: options };
    const [model] = saved.models;
    const view = await withOwnColumns(session, await baseView(session, 'trips'), model);
    const own = readsOf(model)
      .own.filter(isAdded)
      .map(({ name }) => engine.dialect.identifier(name));
    const columns = [...Object.keys(SILVER_SCHEMA), ...own].join(', ');
    const rows = await engine.writeParquet(`SELECT ${columns} FROM ${view.name} ORDER BY input_row`, ordered);
    const trips = engine.dialect.parquet([ordered]);
    const priced = await writePrices(saved, engine, { ordered, rows, prices }, options);
    const types = addedColumns(saved)
      .map((name) => `${name}: 'DOUBLE'`)
      .join(', ');
    const added = `read_csv(${duckDbPath(prices)}, auto_detect = false, header = true, columns = {${types}})`;
    step(options, 'Writing the predictions');
    await saveTo(file, async (temporary) => {
      await writeFile(temporary, '');
      await engine.writeParquet(`SELECT * FROM ${trips} POSITIONAL JOIN ${added}`, temporary);
    });
    return { file, rows, priced, warnings: await warningsOn(saved, engine, priced < rows / 2) };
  });
}

/** Prices the rows a batch at a time, into CSV of a line each. Returns how many got a price. */
async function writePrices(
  saved: SavedModels,
  engine: Engine,
  { ordered, rows, prices }: { ordered: string; rows: number; prices: string },
  options: PredictFileOptions,
): Promise<number> {
  const { batchRows = 500_000, threads, signal } = options;
  const models = [...saved.models, ...(saved.duration ? [saved.duration] : [])];
  const needed = models.flatMap((model) => [...readsOf(model).inputs, ...model.target.needs]);
  const inputs = [...new Set<Input>(['service', 'distance_miles', 'rate_code', 'pickup_at', 'pickup_hour', ...needed])];
  let priced = 0;
  await writeFile(prices, `${addedColumns(saved).join()}\n`);
  for (let start = 0; start < rows; start += batchRows) {
    step(options, 'Pricing trips', start, rows);
    const trips = await readTrips(
      engine,
      inputs,
      {
        from: `read_parquet(${duckDbPath(ordered)}, file_row_number = true, hive_partitioning = false)`,
        where: `file_row_number >= ${start} AND file_row_number < ${start + batchRows}`,
        orderBy: 'file_row_number',
      },
      readsOf(saved.models[0]).own,
    );
    const lines = await linesOf(saved, trips, { threads, signal });
    priced += lines.filter((line) => !line.startsWith(',')).length;
    await appendFile(prices, lines.join(''));
  }
  return priced;
}

async function warningsOn(saved: SavedModels, engine: Engine, mostlyUnpriced: boolean): Promise<string[]> {
  // A stray date or two are no reason to doubt the tariff.
  const present = await engine.query<{ service: Service; day: number | null }>(
    'SELECT service, floor(quantile_disc(epoch(pickup_at), 0.99) / 86400) AS day FROM trips GROUP BY 1',
  );
  const { target } = saved.models[0];
  const warnings = SERVICES.filter((service) => present.some((row) => row.service === service)).flatMap((service) => {
    const model = findModel(saved, service);
    return model ? unseenServices(model, [service]) : [`There is no ${target.name} model for ${service} trips.`];
  });
  if (mostlyUnpriced)
    warnings.push(`Most rows have no price. The ${target.label} model needs ${listOf(target.needs)}.`);
  const services = present.map(({ service }) => SERVICES.indexOf(service));
  const lastDay = Math.max(...present.map(({ day }) => day ?? 0));
  return [...saved.warnings, ...warnings, ...billWarnings(saved.models[0], services, lastDay)];
}

async function holdsPredictions(engine: Engine, path: string): Promise<boolean> {
  const columns = await engine.query<{ column_name: string }>(`DESCRIBE FROM ${engine.dialect.parquet([path])}`);
  const names = columns.map((column) => column.column_name);
  return names.includes('trip_hash') && /,prediction,low,high(,(bill|minutes)\w*)*$/.test(names.join());
}
