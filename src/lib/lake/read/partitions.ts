// Tables whose `key=value` folders hold columns that their files leave out, as Hive, Spark and pyarrow write them.

import { unescape } from 'node:querystring';
import type { Dialect } from '../../engine/dialect.js';
import { matchColumns, nameKey } from '../../tlc/columns.js';
import { SERVICES } from '../../tlc/services.js';
import type { RawTable } from './raw-table.js';
import { nameOf, parentOf, type Found, type Partition } from './source.js';

const PARTITION = /^([^=]+)=(.*)$/s;

export function isPartitionFolder(name: string): boolean {
  return PARTITION.test(name);
}

/** The values in the names of a file's folders, and the folder that holds the first of those. */
export function partitionOf(path: string): Pick<Found, 'table' | 'partition'> {
  const values: [string, string | null][] = [];
  let table: string | undefined;
  for (let folder = parentOf(path); folder !== parentOf(folder); folder = parentOf(folder)) {
    const found = PARTITION.exec(nameOf(folder));
    if (found === null) continue;
    values.unshift([unescape(found[1]), found[2] === '__HIVE_DEFAULT_PARTITION__' ? null : unescape(found[2])]);
    table = parentOf(folder);
  }
  return { table, partition: Object.fromEntries(values) };
}

/** A table with its partition's values as further columns. A column that the file has itself is believed. */
export function withPartition(dialect: Dialect, table: RawTable, partition: Partition = {}): RawTable {
  const own = new Set(table.columns.map(({ name }) => nameKey(name)));
  const added = Object.entries(partition).filter(([key]) => !own.has(nameKey(key)));
  if (added.length === 0) return table;
  const cells = added.map(
    ([, value], at) =>
      `CAST(${value === null ? 'NULL' : dialect.text(value)} AS STRING) AS c${table.columns.length + at}`,
  );
  // `type=green` tells the service, whatever its key.
  const columnName = (key: string, value: string | null) =>
    SERVICES.some((service) => service === value?.toLowerCase()) && matchColumns([key]).fields.size === 0
      ? 'service'
      : key;
  return {
    ...table,
    columns: [...table.columns, ...added.map(([key, value]) => ({ name: columnName(key, value), type: 'VARCHAR' }))],
    sql: `SELECT *, ${cells.join(', ')} FROM (${table.sql})`,
  };
}

/** True of a column that only tells which stretch of time a partition holds. */
export function isPeriodKey(partition: Partition | undefined, column: string): boolean {
  return Object.hasOwn(partition ?? {}, column) && /(year|yr|yyyy|month|mm|ym|day|dd|date|dt|ds|hour)$/i.test(column);
}

/** The month that a partition names, as `2023-03`: by a year and a month, or in one value such as a date. */
export function monthOf(partition: Partition = {}): string | undefined {
  const valueOf = (key: RegExp) => Object.entries(partition).find(([name]) => key.test(name))?.[1] ?? '';
  const apart = `${valueOf(/(year|yr|yyyy)$/i)}-${valueOf(/(month|mm)$/i).padStart(2, '0')}`;
  const found = [apart, ...Object.values(partition)].map((value) => /^(20\d\d)[-_]?(0[1-9]|1[0-2])/.exec(value ?? ''));
  return found.find(Boolean)?.slice(1).join('-');
}
