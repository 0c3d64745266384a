import { createHash } from 'node:crypto';

/** A short digest of a JSON value. The order of an object's keys doesn't matter. */
export function fingerprint(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([value], withSortedKeys))
    .digest('hex')
    .slice(0, 16);
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
