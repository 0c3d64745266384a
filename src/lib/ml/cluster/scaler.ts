import { sharedFloat32 } from '../../core/shared-array.js';
import type { Points } from './points.js';

/** Maps a value of each column to `(value − center) / scale`. */
export interface Scaler {
  center: number[];
  scale: number[];
}

/** Each column's mean and standard deviation. A constant column gets a scale of 1. */
export function fitScaler({ rows, columns }: Points): Scaler {
  const center = columns.map((column) => column.reduce((sum, value) => sum + value, 0) / rows);
  const scale = columns.map((column, at) => {
    const squares = column.reduce((sum, value) => sum + (value - center[at]) ** 2, 0);
    return Math.sqrt(squares / rows) || 1;
  });
  return { center, scale };
}

export function scalePoints({ center, scale }: Scaler, { rows, columns }: Points): Points {
  const scaled = columns.map((column, at) => {
    const values = sharedFloat32(rows);
    for (let row = 0; row < rows; row++) values[row] = (column[row] - center[at]) / scale[at];
    return values;
  });
  return { rows, columns: scaled };
}

/** A scaled point in its columns' own units. */
export function unscale({ center, scale }: Scaler, point: readonly number[]): number[] {
  return point.map((value, at) => value * scale[at] + center[at]);
}
