import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { describeLayout } from '../../tlc/columns-layout.js';
import type { Field } from '../../tlc/columns.js';
import { BRONZE_COLUMNS, type BronzeField } from '../bronze-schema.js';
import { periodOf } from '../clean/period.js';
import { constantsOf } from '../constants.js';
import type { FileFacts } from '../intake.js';
import type { ReadSettings } from '../options.js';
import type { Write } from '../locations/lake.js';
import { someOf } from '../warnings.js';
import { bronzeSql, typedRows } from './bronze-sql.js';
import { cellReader } from './cell-sql.js';
import { columnFaults } from './column-faults.js';
import type { FileAccess } from './file-access.js';
import type { Source } from './find-sources.js';
import { doubtsOf } from './meaning/doubts.js';
import { findMeaning } from './meaning/find-meaning.js';
import type { Meaning } from './meaning/meaning.js';
import { findService } from './meaning/service.js';
import { isPeriodKey } from './partitions.js';
import { survey } from './survey.js';

interface ReadOptions<Placed> {
  settings: ReadSettings;
  limit?: number;
  /** Whether to refuse a file that supports no analysis. */
  forAnalysis: boolean;
  /** Has the rows written, once it is known which fields they fill, and says where. */
  place: (write: Write, fields: BronzeField[]) => Promise<Placed>;
}

/** Any analysis needs two of these, or else a pickup time, a duration and a place. */
const ESSENTIALS: Record<string, Field[]> = {
  fare: ['fare', 'total'],
  distance: ['distance_miles'],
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
    const [{ engine }, { name, bytes, path }] = [access, source];
    const columns = table.columns.map((column) => column.name);
    const { meaning, style, sample } = await findMeaning(access, path, table, settings);
    if (forAnalysis) checkEssentials(path, meaning);
    const zones = await access.zoneFunctions(source, meaning);
    const cells = await cellReader(access, style);
    const reading = {
      ...zones,
      fields: meaning.fields,
      unknown: meaning.unknown,
      source,
      table,
      style,
      meaning,
      cells,
    };
    const typed = typedRows(engine.dialect, reading);
    const service = await findService(engine, meaning, { path, rows: typed, given: settings.service });
    const { sql, fields } = await bronzeSql(access, reading, service.sql);
    const constants = constantsOf({ name, fields, services: service.only ? [service.only] : [] }, BRONZE_COLUMNS);
    if (meaning.unknown.length === 0) {
      constants.push({
        name: 'other_columns',
        at: BRONZE_COLUMNS.indexOf('other_columns'),
        type: 'STRING',
        value: null,
      });
    }
    let rows = 0;
    const placed = await place(async (to) => (rows = await access.write(sql, to, reading, constants)), fields);

    const found = await survey(engine, placed.path, service.only);
    const { services, months } = found;
    const datesOnly = meaning.datesOnly || found.datesOnly;
    const unknownColumns = meaning.unknown.map((at) => columns[at]);
    const surprises = unknownColumns.filter((column) => !isPeriodKey(source.partition, column));
    const unplaced = fields.includes('pickup_longitude') && !zones.zoneAt;
    const warnings = [
      ...table.warnings,
      ...(await columnFaults(engine, reading, { path: placed.path, rows, fields })),
      ...meaning.warnings,
      ...doubtsOf(meaning, sample, service.isTold),
      datesOnly &&
        'its pickups are dates without a time of day, so they have no hour, and none is taken for a duplicate.',
      service.warning,
      surprises.length > 0 && `unknown columns are kept in bronze only: ${someOf(surprises, 10)}.`,
      unplaced && 'coordinates give no zones without the zone shapes; name them with --zones.',
    ].filter((warning) => typeof warning === 'string');
    const { format, synthetic } = table;
    const [layout, period] = [describeLayout(columns, meaning), periodOf(months, basename(source.path))];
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
        ...(datesOnly && { datesOnly }),
        warnings,
      },
      placed,
    };
  });
}

function checkEssentials(path: string, { fields }: Meaning): void {
  const has = (...any: Field[]) => any.some((field) => fields.has(field));
  const lacking = Object.keys(ESSENTIALS).filter((what) => !has(...ESSENTIALS[what]));
  const isPlainFhv = has('dispatching_base');
  const isTimed =
    has('pickup_at') && has('dropoff_at', 'duration_min') && has('pickup_longitude', 'pickup_zone_id', 'pickup_zone');
  if (lacking.length < 2 || (isTimed && !isPlainFhv)) return;
  const kind = isPlainFhv ? 'holds plain FHV records, which have' : 'has';
  throw new InputError(
    `${path} ${kind} no ${listOf(lacking, 'or')}, and so supports no analysis.`,
    'Use yellow, green or high-volume for-hire (fhvhv) records, with columns such as fare_amount and trip_distance.',
  );
}
