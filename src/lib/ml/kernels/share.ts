import { isShared, sharedFloat32 } from '../../core/shared-array.js';
import type { Dataset } from '../dataset.js';

/** The same values in shared memory, copied only if they aren't there. A clone would copy a view's whole buffer. */
export function shareColumn(column: Float32Array): Float32Array {
  if (isShared(column)) return column;
  const copy = sharedFloat32(column.length);
  copy.set(column);
  return copy;
}

/** A dataset that workers can read, once its shape is checked. */
export function shareDataset({ rows, features, columns }: Dataset): Dataset {
  if (columns.length !== features.length || columns.some((column) => column.length !== rows)) {
    throw new RangeError(`A dataset needs one column of ${rows} values for each of its ${features.length} features.`);
  }
  return { rows, features: features.map(({ name, kind }) => ({ name, kind })), columns: columns.map(shareColumn) };
}
