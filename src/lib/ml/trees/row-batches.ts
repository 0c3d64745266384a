import { sharedBytes } from '../../core/shared-array.js';
import type { Dataset } from '../dataset.js';
import type { Team } from '../kernels/team.js';

export interface RowKernel<Kernel> {
  kernel: Kernel;
  /** What progress is reported as. */
  message: string;
  taskRows: number;
  /** How many numbers it gives for each row. */
  outputs: number;
  /** The scratch space that each thread needs. */
  scratchBytes: number;
  args: number[];
}

const TASKS_PER_THREAD = 8;

/**
 * Streams a dataset through a kernel that treats each row alone, a slab at a time, and returns its output columns.
 * The kernel takes `taskRows, rows, slabRows, inputs, outputs, scratch, scratchBytes`, and then its own arguments.
 * Inputs (f32) and outputs (f64, zeroed) are columns of `slabRows` values, of which the first `rows` are in use.
 */
export function mapRows<Kernel extends string>(
  team: Team<Kernel>,
  data: Dataset,
  work: RowKernel<Kernel>,
): Float64Array[] {
  const { taskRows } = work;
  const slabRows = taskRows * Math.min(Math.ceil(data.rows / taskRows), TASKS_PER_THREAD * team.threads);
  const scratchBytes = Math.ceil(work.scratchBytes / 64) * 64;
  const inputs = team.allocate(4 * slabRows * data.columns.length);
  const outputs = team.allocate(8 * slabRows * work.outputs);
  const layout = [slabRows, inputs, outputs, team.allocate(team.threads * scratchBytes), scratchBytes];
  const slab = team.view(Float64Array, outputs, slabRows * work.outputs);
  const results = Array.from({ length: work.outputs }, () => new Float64Array(sharedBytes(8 * data.rows)));

  for (let start = 0; start < data.rows; start += slabRows) {
    if (start > 0) team.progress(work.message, start, data.rows);
    const rows = Math.min(slabRows, data.rows - start);
    data.columns.forEach((column, at) => {
      team.write(inputs + 4 * slabRows * at, column.subarray(start, start + rows));
    });
    slab.fill(0);
    team.run(work.kernel, Math.ceil(rows / taskRows), taskRows, rows, ...layout, ...work.args);
    results.forEach((result, at) => {
      result.set(slab.subarray(slabRows * at, slabRows * at + rows), start);
    });
  }
  return results;
}
