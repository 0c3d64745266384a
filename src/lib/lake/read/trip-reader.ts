import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import type { DuckDb } from '../../engine/duckdb.js';
import { describeLayout, serviceOf } from '../../tlc/columns-layout.js';
import { matchColumns, nameKey, type Field, type MatchedColumns } from '../../tlc/columns.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import type { ZoneFiles } from '../../tlc/zones/files.js';
import { zoneLocator } from '../../tlc/zones/locate.js';
import { readZoneShapes } from '../../tlc/zones/read.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { periodOf } from '../clean/period.js';
import type { FileFacts } from '../intake.js';
import type { ReadSettings } from '../options.js';
import { someOf } from '../warnings.js';
import { bronzeSql } from './bronze-sql.js';
import { cellReader } from './cell-sql.js';
import type { Source } from './find-sources.js';
import { openTable } from './open-table.js';
import type { RawTable } from './raw-table.js';
import { NotTripData, readingFile } from './refusals.js';
import { findTextStyle } from './text-style.js';

interface ReaderOptions {
  settings: ReadSettings;
  zones: readonly Zone[];
  zoneFiles: ZoneFiles;
  scratch: string;
  task: TaskOptions;
}

/** Any analysis needs two of these. */
const ESSENTIALS: Record<string, Field[]> = {
  fare: ['fare', 'total'],
  distance: ['distance_miles', 'distance_km'],
  'pickup time': ['pickup_at'],
};

/** True if a file's rows in bronze depend on the zone files. */
export function needsZones({ fields }: FileFacts): boolean {
  return fields.some((field) => /_(longitude|zone)$/.test(field));
}

/** Reads trip files of any layout and dialect into Parquet files of bronze's schema. */
export class TripReader {
  private filesRead = 0;
  private zoneAt?: Promise<string>;
  private zoneNamed?: Promise<string>;

  constructor(
    private readonly engine: DuckDb,
    private readonly options: ReaderOptions,
  ) {}

  /**
   * Writes a source's rows to a new file in the scratch folder.
   * @param forAnalysis Whether to refuse a file that supports no analysis.
   */
  async read(
    source: Source,
    { limit, forAnalysis }: { limit?: number; forAnalysis: boolean },
  ): Promise<{ facts: FileFacts; path: string }> {
    const { scratch, task } = this.options;
    const path = join(scratch, `read-${this.filesRead++}.parquet`);
    const copy = `${path}.source`;
    try {
      return await readingFile(source.path, task, async () => {
        const table = await openTable(this.engine, source, { copy, limit, task });
        checkColumns(source.path, table, forAnalysis);
        return { facts: await this.convert(source, table, path), path };
      });
    } finally {
      await rm(copy, { force: true });
    }
  }

  private async convert(source: Source, table: RawTable, path: string): Promise<FileFacts> {
    const { engine } = this;
    const { settings } = this.options;
    const columns = table.columns.map(({ name }) => name);
    const matched = matchColumns(columns);
    const style = await findTextStyle(engine, source.path, table, matched, settings);
    const cells = await cellReader(engine, style, table.zonedTimes);
    const told = serviceOf(columns, basename(source.path)) ?? settings.service;
    const { zoneAt, zoneNamed } = await this.zoneFunctions(matched);
    const { name, bytes } = source;
    const { sql, fields } = bronzeSql({ ...matched, name, table, cells, service: told ?? 'yellow', zoneAt, zoneNamed });
    const rows = await engine.writeParquet(sql, path, { anyOrder: table.largeGroups });

    const { services, months } = await this.survey(path);
    const unknownColumns = matched.unknown.map((at) => columns[at]);
    const unplaced = fields.includes('pickup_longitude') && !zoneAt;
    const warnings = [
      ...table.warnings,
      !told && !matched.fields.has('service') && 'nothing tells the service, so yellow is assumed; --service sets it.',
      unknownColumns.length > 0 && `unknown columns are kept in bronze only: ${someOf(unknownColumns, 10)}.`,
      unplaced && 'coordinates give no zones without the zone shapes; name them with --zones.',
    ].filter((warning) => warning !== false);
    return {
      name,
      format: table.format,
      layout: describeLayout(columns),
      bytes,
      services,
      synthetic: table.synthetic,
      rows,
      period: periodOf(months, basename(source.path)),
      months,
      columns,
      unknownColumns,
      fields,
      warnings,
    };
  }

  private async survey(path: string): Promise<Pick<FileFacts, 'services' | 'months'>> {
    const { dialect } = this.engine;
    const groups = await this.engine.query<{ service: Service; month: string | null; rows: number }>(
      `SELECT service, ${dialect.yearMonth('first_day')} AS month, rows
        FROM (SELECT service, date_trunc('month', pickup_at) AS first_day, count(*) AS rows
          FROM ${dialect.parquet([path])} GROUP BY ALL) ORDER BY first_day`,
    );
    const months = new Map<string, number>();
    for (const { month, rows } of groups) if (month !== null) months.set(month, (months.get(month) ?? 0) + rows);
    const services = SERVICES.filter((service) => groups.some((group) => group.service === service));
    return { services, months: Object.fromEntries(months) };
  }

  /** The shapes take a moment to read, so that waits for the first file that has coordinates. */
  private async zoneFunctions({ fields }: MatchedColumns): Promise<{ zoneAt?: string; zoneNamed?: string }> {
    const { zones, zoneFiles } = this.options;
    const { shapes } = zoneFiles;
    if ((fields.has('pickup_longitude') || fields.has('dropoff_longitude')) && shapes && existsSync(shapes)) {
      this.zoneAt ??= readZoneShapes(shapes).then((atlas) =>
        this.engine.defineFunction({ ofNumbers: zoneLocator(atlas.shapes) }),
      );
    }
    if (zones.length > 0 && !this.zoneNamed) {
      // Of zones that share a name, the first has the shape.
      const ids = new Map(zones.toReversed().map(({ id, name }) => [nameKey(name), id]));
      this.zoneNamed = this.engine.defineFunction({ ofText: (name) => ids.get(nameKey(name)) ?? null });
    }
    const [zoneAt, zoneNamed] = await Promise.all([this.zoneAt, this.zoneNamed]);
    return { zoneAt, zoneNamed };
  }
}

function checkColumns(path: string, table: RawTable, forAnalysis: boolean): void {
  const columns = table.columns.map(({ name }) => name);
  const { fields } = matchColumns(columns);
  if (fields.size < 2) {
    throw new NotTripData(path, `it has no pickup time, distance and fare; its columns are ${someOf(columns, 6)}`);
  }
  const lacking = Object.keys(ESSENTIALS).filter((what) => !ESSENTIALS[what].some((field) => fields.has(field)));
  if (!forAnalysis || lacking.length < 2) return;
  const kind = fields.has('dispatching_base') ? 'holds plain FHV records, which have' : 'has';
  throw new InputError(
    `${path} ${kind} no ${listOf(lacking, 'or')}, and so supports no analysis.`,
    'Use yellow, green or high-volume for-hire (fhvhv) records, with columns such as fare_amount and trip_distance.',
  );
}
