import type { FileFacts } from '../intake.js';
import { monthOf } from '../read/partitions.js';
import { nameOf, type Source } from '../read/source.js';
import { periodOf, type Period } from './period.js';

/**
 * Files, with the period of each that is a part of a table. Partitioning by time gives a stray a file of its own, in
 * which it looks typical, so a part is held against all of its table that has the same services.
 */
export function withTablePeriods<File extends { path: string; facts: FileFacts }>(
  files: readonly File[],
  sources: readonly Source[],
): File[] {
  const parts = new Map(sources.filter(({ table }) => table !== undefined).map((source) => [source.path, source]));
  const keyOf = ({ path, facts }: File) => JSON.stringify([parts.get(path)?.table, facts.services]);
  const pooled = new Map<string, Record<string, number>>();
  for (const file of files) {
    const months = pooled.get(keyOf(file)) ?? {};
    for (const [month, rows] of Object.entries(file.facts.months))
      months[month] = rows + (month in months ? months[month] : 0);
    pooled.set(keyOf(file), months);
  }
  return files.map((file) => {
    const source = parts.get(file.path);
    if (source === undefined) return file;
    const whole = periodOf(pooled.get(keyOf(file)) ?? {}, '');
    const byFolder = namedPeriod(file.facts, monthOf(source.partition) ?? '');
    const isWithin = byFolder && byFolder.from >= whole.from && byFolder.to <= whole.to;
    const period = isWithin ? byFolder : (namedPeriod(file.facts, nameOf(file.path)) ?? whole);
    return { ...file, facts: { ...file.facts, period } };
  });
}

/** The month in a name, if the rows bear it out. */
function namedPeriod({ months }: FileFacts, name: string): Period | undefined {
  const period = periodOf(months, name);
  return period.from === period.to && new RegExp(period.from.replace('-', '[-_]?')).test(name) ? period : undefined;
}
