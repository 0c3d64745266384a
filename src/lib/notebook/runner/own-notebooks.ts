// What is known of taxilab's own notebooks. In a clone they are edited in place, so only their code tells if they are.
import { readFile } from 'node:fs/promises';
import { fingerprint } from '../../core/fingerprint.js';
import { packageFile } from '../../core/package-files.js';
import { type Notebook, sourcesOf } from '../../report/ipynb.js';

/** A digest of each one's code, by name. `scripts/seal-notebooks.js` writes it. */
export const SEALS_FILE = packageFile('report', 'own-notebooks.json');

export const sealOf = (notebook: Notebook) => fingerprint(sourcesOf(notebook));

export async function readSeals(): Promise<Record<string, string | undefined>> {
  return JSON.parse(await readFile(SEALS_FILE, 'utf8')) as Record<string, string>;
}

/** It times the machine, and reports the other chapters' times. */
export const TIMING = '08_scaling';

export interface Needs {
  /** Its CPU seconds on 750,000 trips, roughly. They set the order, and the shares of the threads. */
  work: number;
  /** The memory that it takes for each trip, beside `KERNEL_BYTES`. From a run on 38 million. */
  bytesPerTrip: number;
  /** The share of the memory budget past which it reads no more trips. */
  mostShare?: number;
  /** The chapters whose choices it reads. Results that chapters only share need no order: the cache has locks. */
  after?: readonly string[];
}

/** What a kernel holds at most with the samples that don't grow with the trips. */
export const KERNEL_BYTES = 700e6;

const NEEDS: Record<string, Needs | undefined> = {
  '01_bronze': { work: 3, bytesPerTrip: 0 },
  '02_eda': { work: 8, bytesPerTrip: 0 },
  '03_clustering': { work: 30, bytesPerTrip: 20 },
  '04_regression': { work: 115, bytesPerTrip: 110, mostShare: 1 / 3 },
  '05_explain': { work: 20, bytesPerTrip: 0 },
  '06_operations': { work: 55, bytesPerTrip: 5, after: ['03_clustering'] },
  '07_tips': { work: 25, bytesPerTrip: 5 },
  '09_forecast': { work: 11, bytesPerTrip: 5 },
};

export const needsOf = (name: string): Needs => NEEDS[name] ?? { work: 10, bytesPerTrip: 20 };
