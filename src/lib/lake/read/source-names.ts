// What a file's name says of whether it holds trips.

import { isZoneFile } from '../../tlc/zones/files.js';
import { nameOf, type Found } from './source.js';

export const DATA_NAME = /(\.(parquet|parq|pq|csv)|^part-[\w-]+)(\.(gz|gzip|snappy|zst|zstd))*$/i;

const MAYBE_DATA_NAME =
  /^[^.]+$|\.(tsv|tab|psv|txt|dat|json|jsonl|ndjson|feather|arrows?|ipc|gz|gzip|zip|zst|zstd|c?\d+)$/i;

/** What Spark, Hadoop and Delta keep beside data, and what systems and editors leave in any folder. */
const MARKERS = [
  /^_(SUCCESS|(started|committed)_\w+|(common_|spark_)?metadata|delta_log|change_data)$|^\..*\.crc$|_\$folder\$$/,
  /^(\.DS_Store|Thumbs\.db|desktop\.ini|__MACOSX|__pycache__|node_modules|\.ipynb_checkpoints|\.keep)$/,
  /^(\._|~\$|\.~lock|\.git|\.taxilab)/,
];

/** True of a file or folder that is passed over without a word. */
export function isMarker(name: string): boolean {
  return MARKERS.some((marker) => marker.test(name));
}

/** True of a file or folder that Spark and its like take to be no part of the data. */
export function isHidden(name: string): boolean {
  return /^(\.|_[^=]*$)/.test(name);
}

/** True of what Spark writes for a task without rows: nothing, or nothing compressed. */
export function isEmptyPart(name: string, bytes: number): boolean {
  return name.startsWith('part-') && bytes <= 20;
}

/** True of a file in a folder, such as `README.md`, whose name speaks against trips. Only its first bytes can belie that. */
export function isForeign({ path, guessed }: Found): boolean {
  return guessed && !DATA_NAME.test(nameOf(path)) && !MAYBE_DATA_NAME.test(nameOf(path));
}

/** False of a file that is all but sure to be skipped. */
export function mayHoldTrips(file: Found): boolean {
  return !file.guessed || !(file.refusal ?? (isForeign(file) || isZoneFile(file.path)));
}
