import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import type { DuckDb } from '../../engine/duckdb.js';
import { describeLayout, serviceOf } from '../../tlc/columns-layout.js';
import { FIELDS, matchColumns, nameKey, type Field, type FieldKind, type MatchedColumns } from '../../tlc/columns.js';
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
  private zoneAt?: string;
  private zoneNamed?: string;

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
    const { engine } = this;
    const { settings, scratch, task } = this.options;
    const path = join(scratch, `read-${this.filesRead++}.parquet`);
    return readingFile(source.path, task, async () => {
      const table = await openTable(engine, source, { scratch, limit, task });
      const columns = table.columns.map(({ name }) => name);
      const matched = matchColumns(columns);
      checkColumns(source.path, columns, matched, forAnalysis);

      const textColumns = (kind: FieldKind) =>
        [...matched.fields]
          .flatMap(([field, positions]) => (FIELDS[field][0] === kind ? positions : []))
          .flatMap((at) => (table.columns[at].type === 'VARCHAR' ? `c${at}` : []));
      const texts = { times: textColumns('time'), numbers: textColumns('number') };
      const style = await findTextStyle(engine, source.path, table.sql, texts, settings);
      const told = serviceOf(columns, basename(source.path)) ?? settings.service;
      const { sql, fields } = bronzeSql({
        ...matched,
        ...(await this.zoneFunctions(matched)),
        name: source.name,
        table,
        cells: await cellReader(engine, style, table.zonedTimes),
        service: told ?? 'yellow',
      });
      const rows = await engine.writeParquet(sql, path);
      await rm(join(scratch, 'working-copy'), { force: true });

      const { services, months } = await this.survey(path);
      const unknownColumns = matched.unknown.map((at) => columns[at]);
      const warnings = [
        !told && !matched.fields.has('service') && 'nothing tells the service, so yellow is assumed; --service sets it.',
        unknownColumns.length > 0 && `unknown columns are kept in bronze only: ${someOf(unknownColumns, 10)}.`,
        fields.includes('pickup_longitude') &&
          !this.zoneAt &&
          'coordinates give no zones without the zone shapes; name them with --zones.',
      ].filter((warning) => warning !== false);
      const facts: FileFacts = {
        name: source.name,
        format: table.format,
        layout: describeLayout(columns),
        bytes: source.bytes,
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
      return { facts, path };
    });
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
    const hasCoordinates = fields.has('pickup_longitude') || fields.has('dropoff_longitude');
    if (hasCoordinates && zoneFiles.shapes !== undefined && existsSync(zoneFiles.shapes) && !this.zoneAt) {
      const { shapes } = await readZoneShapes(zoneFiles.shapes);
      this.zoneAt = await this.engine.defineFunction({ ofNumbers: zoneLocator(shapes) });
    }
    if (zones.length > 0 && !this.zoneNamed) {
      // Of zones that share a name, the first has the shape.
      const ids = new Map(zones.toReversed().map(({ id, name }) => [nameKey(name), id]));
      this.zoneNamed = await this.engine.defineFunction({ ofText: (name) => ids.get(nameKey(name)) ?? null });
    }
    return { zoneAt: this.zoneAt, zoneNamed: this.zoneNamed };
  }
}

function checkColumns(path: string, columns: string[], { fields }: MatchedColumns, forAnalysis: boolean): void {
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
