// Random numbers in DuckDB's SQL. Each is a hash of the column `trip_key` and the draw's name, so no order matters.
import { fingerprint } from '../../core/fingerprint.js';

/** Uniform in (0, 1). Draws of the same name are the same number. */
export function uniform(name: string, key = 'trip_key'): string {
  return `((hash(xor(${key}, ${salt(name)})) >> 32)::DOUBLE + 0.5) / 4294967296e0`;
}

export function chance(name: string, share: number | string): string {
  return `(${uniform(name)} < ${share})`;
}

/** A factor around 1 whose logarithm is logistic, with the standard deviation `spread`. */
export function jitter(name: string, spread: number): string {
  return `pow(1 / (${uniform(name)}) - 1, ${(spread * Math.sqrt(3)) / Math.PI})`;
}

/** One of the values (SQL, or numbers), each with its share. The last takes what is left. */
export function oneOf(name: string, ...choices: [value: string | number, share?: number][]): string {
  let bound = 0;
  const cases = choices.map(([value, share]) =>
    share === undefined ? `ELSE ${value}` : `WHEN ${chance(name, (bound += share))} THEN ${value}`,
  );
  return `CASE ${cases.join(' ')} END`;
}

/** The item of `list` at an index that counts from 0. A long list parses far faster as text. */
export function itemOf(list: readonly number[], index: string): string {
  return `('[${list.join()}]'::DOUBLE[])[1 + floor(${index})::INTEGER]`;
}

/** The same of zone IDs. They stay text, since DuckDB copies a list of thousands, item by item, at each step of its planning. */
export function zoneOf(ids: readonly number[], index: string): string {
  const digits = ids.map((id) => String(id).padStart(3, '0')).join('');
  return `substr('${digits}', 1 + 3 * floor(${index})::INTEGER, 3)::INTEGER`;
}

/** Any value as a 64-bit literal. */
export function salt(value: unknown): string {
  return `${BigInt(`0x${fingerprint(value)}`)}::UBIGINT`;
}
