import { forHireSteps } from './for-hire-records.js';
import { journeySteps } from './journeys.js';
import type { SampleFile } from './plan.js';
import { taxiSteps } from './taxi-records.js';

/** DuckDB's SQL for one file's trips, in order of time. It streams, and each row is a function of its number. */
export function syntheticTripsSql(file: SampleFile): string {
  const steps = [...journeySteps(file), ...(file.service === 'fhvhv' ? forHireSteps() : taxiSteps(file.service))];
  return steps.reduce((source, step, at) => {
    const columns = Object.entries(step).map(([name, sql]) => `${sql} AS "${name}"`);
    return `SELECT ${at < steps.length - 1 ? '*, ' : ''}${columns.join(', ')} FROM (${source})`;
  }, `SELECT range AS position FROM range(${file.rows})`);
}
