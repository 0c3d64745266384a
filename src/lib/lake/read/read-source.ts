import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import type { Engine } from '../../engine/engine.js';
import { describeLayout, serviceOf } from '../../tlc/columns-layout.js';
import { matchColumns, type Field } from '../../tlc/columns.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import type { BronzeField } from '../bronze-schema.js';
import { periodOf } from '../clean/period.js';
import type { FileFacts } from '../intake.js';
import type { ReadSettings } from '../options.js';
import type { Write } from '../locations/lake.js';
import { someOf } from '../warnings.js';
import { bronzeSql } from './bronze-sql.js';
import { cellReader } from './cell-sql.js';
import type { FileAccess } from './file-access.js';
import type { Source } from './find-sources.js';
import type { RawTable } from './raw-table.js';
import { NotTripData } from './refusals.js';
import { findTextStyle } from './text-style.js';

interface ReadOptions<Placed> {
  settings: ReadSettings;
  limit?: number;
  /** Whether to refuse a file that supports no analysis. */
  forAnalysis: boolean;
  /** Has the rows written, once it is known which fields they fill, and says where. */
  place: (write: Write, fields: BronzeField[]) => Promise<Placed>;
}

/** Any analysis needs two of these. */
const ESSENTIALS: Record<string, Field[]> = {
  fare: ['fare', 'total'],
  distance: ['distance_miles', 'distance_km'],
  'pickup time': ['pickup_at'],
};

/** True if a file's rows in bronze depend on the zone files. */
export function needsZones(fields: readonly BronzeField[]): boolean {
  return fields.some((field) => /_(longitude|zone)$/.test(field));
}

/** Reads a trip file of any layout into a Parquet file of bronze's schema. */
export function readSource<Placed extends { path: string }>(
  access: FileAccess,
  source: Source,
  { settings, limit, forAnalysis, place }: ReadOptions<Placed>,
): Promise<{ facts: FileFacts; placed: Placed }> {
  return access.withTable(source, limit, async (table) => {
    checkColumns(source.path, table, forAnalysis);
    const { name, bytes } = source;
    const columns = table.columns.map((column) => column.name);
    const matched = matchColumns(columns);
    const zones = await access.zoneFunctions(source, matched);
    const style = await findTextStyle(access, source.path, table, matched, settings);
    const reading = { ...matched, source, table, style };
    const told = serviceOf(columns, basename(source.path)) ?? settings.service;
    const cells = await cellReader(access, style, table.zonedTimes);
    const { sql, fields } = bronzeSql(access, { ...reading, ...zones, cells, service: told ?? 'yellow' });
    let rows = 0;
    const placed = await place(async (path) => (rows = await access.write(sql, path, reading)), fields);

    const { services, months } = await survey(access.engine, placed.path);
    const unknownColumns = matched.unknown.map((at) => columns[at]);
    const unplaced = fields.includes('pickup_longitude') && !zones.zoneAt;
    const warnings = [
      ...table.warnings,
      !told && !matched.fields.has('service') && 'nothing tells the service, so yellow is assumed; --service sets it.',
      unknownColumns.length > 0 && `unknown columns are kept in bronze only: ${someOf(unknownColumns, 10)}.`,
      unplaced && 'coordinates give no zones without the zone shapes; name them with --zones.',
    ].filter((warning) => warning !== false);
    const { format, synthetic } = table;
    const [layout, period] = [describeLayout(columns), periodOf(months, basename(source.path))];
    return {
      facts: {
        name,
        format,
        layout,
        bytes,
        services,
        synthetic,
        rows,
        period,
        months,
        columns,
        unknownColumns,
        fields,
        warnings,
      },
      placed,
    };
  });
}

async function survey(engine: Engine, path: string): Promise<Pick<FileFacts, 'services' | 'months'>> {
  const { dialect } = engine;
  const groups = await engine.query<{ service: Service; month: string | null; rows: number }>(
    `SELECT service, ${dialect.yearMonth('first_day')} AS month, rows
      FROM (SELECT service, date_trunc('month', pickup_at) AS first_day, count(*) AS rows
        FROM ${dialect.parquet([path])} GROUP BY ALL) ORDER BY first_day`,
  );
  const months = new Map<string, number>();
  for (const { month, rows } of groups) if (month !== null) months.set(month, (months.get(month) ?? 0) + rows);
  const services = SERVICES.filter((service) => groups.some((group) => group.service === service));
  return { services, months: Object.fromEntries(months) };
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
