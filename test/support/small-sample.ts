import { writeSample } from '#lib/lake/write-sample.js';
import { scratchFolder } from './paths.js';

let sample: Promise<string> | undefined;

/** A folder of a few synthetic green trips with their zone files, written once for all tests. Don't change it. */
export function smallSample(): Promise<string> {
  const dir = scratchFolder();
  return (sample ??= writeSample({ dir, rows: 2400, services: ['green'] }).then(() => dir));
}
