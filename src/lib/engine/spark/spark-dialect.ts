import { resolve, sep } from 'node:path';
import { isUrl } from '../../core/location.js';
import type { Dialect } from '../dialect.js';

function text(value: string): string {
  return `'${value.replace(/[\\']/g, '\\$&').replaceAll('\0', '\\u0000')}'`;
}

function identifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A path of this machine says so, or a cluster would look for it in its own default storage. */
export function hadoopUrl(location: string): string {
  return isUrl(location) ? location : `file:///${resolve(location).replaceAll(sep, '/').replace(/^\//, '')}`;
}

/** Hadoop reads every path as a glob. */
export function hadoopPath(location: string): string {
  return hadoopUrl(location).replace(/[\\*?[\]{},]/g, '\\$&');
}

/** A relation over one file or folder, for use after FROM. */
export function filesOf(format: 'parquet' | 'text' | 'binaryFile', location: string): string {
  return `${format}.${identifier(hadoopPath(location))}`;
}

/** Spark's SQL names one path, so a folder's files become `folder/{a,b}`. Braces that span folders lose their escapes. */
function parquet(paths: readonly string[]): string {
  const folders = new Map<string, string[]>();
  for (const path of paths.map(hadoopPath)) {
    const end = path.lastIndexOf('/') + 1;
    folders.set(path.slice(0, end), [...(folders.get(path.slice(0, end)) ?? []), path.slice(end)]);
  }
  const scans = [...folders].map(
    ([folder, names]) => `parquet.${identifier(folder + (names.length > 1 ? `{${names.join(',')}}` : names[0]))}`,
  );
  return scans.length === 1 ? scans[0] : `(${scans.map((scan) => `SELECT * FROM ${scan}`).join(' UNION ALL ')})`;
}

export const sparkDialect: Dialect = {
  name: 'spark',
  text,
  identifier,
  parquet,
  isoWeekday: (timestamp) => `extract(dow_iso FROM ${timestamp})`,
  epochSeconds: (timestamp) => `unix_seconds(CAST(${timestamp} AS TIMESTAMP_LTZ))`,
  yearMonth: (timestamp) => `date_format(${timestamp}, 'yyyy-MM')`,
  pick: (items, place) => `get(array(${items.join(', ')}), CAST(${place} AS INT))`,
  oneOf: () => 'STRING',
};
