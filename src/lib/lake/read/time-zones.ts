// Exports mark New York's wall clock as UTC without shifting it. Any other zone was set on purpose: its times are instants.

import * as v from 'valibot';
import type { RawTable } from './raw-table.js';

const UTC = /^(.*\/)?(z|zulu|uct|universal|greenwich|tzutc\(\)|(utc|gmt)?([+-]?0{1,2}(:?00)?)?)$/i;

export function isOtherZone(zone: string | null | undefined): boolean {
  return !UTC.test(zone ?? '');
}

const PandasNote = v.object({
  columns: v.array(
    v.object({
      name: v.unknown(),
      field_name: v.nullish(v.string()),
      metadata: v.nullish(v.object({ timezone: v.nullish(v.string()) })),
    }),
  ),
});

/** The notes in a Parquet footer that may declare zones: Arrow's schema as base64, and pandas' as JSON. */
interface ZoneNotes {
  arrow?: string;
  pandas?: string;
}

/** A Parquet table whose columns that declare a zone other than UTC are turned into New York's wall clock. */
export async function withZonesHonoured(
  table: RawTable,
  { arrow = '', pandas = '' }: ZoneNotes,
  inNewYork: (instant: string) => string,
): Promise<RawTable> {
  // Pandas' note may have outlived a change of type, so Arrow's comes first.
  const zones = (await arrowZones(arrow)) ?? pandasZones(pandas) ?? anyZoneIn(arrow, table);
  const zoned = new Set(zones.filter(([, zone]) => isOtherZone(zone)).map(([name]) => name));
  const isZoned = table.columns.map(({ name, type }) => zoned.has(name) && type.startsWith('TIMESTAMP'));
  if (!isZoned.includes(true)) return table;
  const cells = isZoned.map((is, at) => (is ? `${inNewYork(`c${at}`)} AS c${at}` : `c${at}`));
  return {
    ...table,
    columns: table.columns.map((column, at) => (isZoned[at] ? { ...column, type: 'TIMESTAMP' } : column)),
    sql: `SELECT ${cells.join(', ')}, source_row, bad_line FROM (${table.sql})`,
  };
}

type Zones = [column: string, zone: string | null | undefined][];

async function arrowZones(note: string): Promise<Zones | undefined> {
  if (note === '') return undefined;
  const [{ DataType, MessageReader }] = await Promise.all([import('apache-arrow'), import('./arrow-codecs.js')]);
  try {
    const fields = new MessageReader(Buffer.from(note, 'base64')).readSchema()?.fields;
    return fields?.map(({ name, type }) => [name, DataType.isTimestamp(type) ? type.timezone : null]);
  } catch {
    return undefined;
  }
}

function pandasZones(note: string): Zones | undefined {
  try {
    const { columns } = v.parse(PandasNote, JSON.parse(note));
    return columns.map(({ name, field_name, metadata }) => [field_name ?? String(name), metadata?.timezone]);
  } catch {
    return undefined;
  }
}

/** A schema with a type that is newer than the Arrow library can't be parsed, but a zone's name shows in it. */
function anyZoneIn(arrow: string, { columns }: RawTable): Zones {
  const zone = /(America|US|Canada|Europe|Asia|Africa|Australia|Pacific)\/\w+/.exec(
    Buffer.from(arrow, 'base64').toString('latin1'),
  )?.[0];
  return columns.filter(({ type }) => type.endsWith('ZONE')).map(({ name }) => [name, zone]);
}
