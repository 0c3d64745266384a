import { InputError } from '../../core/errors.js';
import { SERVICES } from '../services.js';
import type { Service } from '../services.js';
import { sampleMonths } from './calendar.js';
import type { SampleMonth } from './calendar.js';

/** One monthly file of a sample. */
export interface SampleFile extends SampleMonth {
  service: Service;
  rows: number;
  /** The number of its first trip in the whole sample. */
  firstRow: number;
  seed: number;
}

const MAX_ROWS = 2e9;

/** How a sample of several services is shared among them. */
const SERVICE_WEIGHTS: Record<Service, number> = { yellow: 6, green: 1.5, fhvhv: 2.5 };

/** Shares exactly `rows` trips among the services and months. A month with none has no file. */
export function planSample(rows: number, services: readonly Service[], seed: number): SampleFile[] {
  if (!Number.isInteger(rows) || rows < 1 || rows > MAX_ROWS) {
    throw new InputError(`A sample can't have ${rows} rows.`, 'Give a whole number from 1 to 2,000,000,000.');
  }
  if (!Number.isSafeInteger(seed)) throw new InputError(`${seed} can't be a seed.`, 'Give a whole number.');
  if (services.length === 0) throw new InputError('The sample has no service.', 'Give yellow, green or fhvhv.');
  const months = sampleMonths(seed);
  const files = SERVICES.filter((service) => services.includes(service)).flatMap((service) =>
    months.map((month) => ({ ...month, service, seed, weight: month.weight * SERVICE_WEIGHTS[service] })),
  );
  const total = files.reduce((sum, file) => sum + file.weight, 0);
  let weight = 0;
  let nextRow = 0;
  return files.flatMap((file) => {
    const firstRow = nextRow;
    nextRow = Math.round((rows * (weight += file.weight)) / total);
    return nextRow > firstRow ? [{ ...file, firstRow, rows: nextRow - firstRow }] : [];
  });
}
