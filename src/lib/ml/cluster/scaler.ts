import { sharedFloat32 } from '../../core/shared-array.js';
import type { Points } from './points.js';

/** Maps a value of each column to `(value − center) / scale`. */
export interface Scaler {
  center: number[];
  scale: number[];
}

/** Each column's mean and standard deviation. A constant column gets a scale of 1. */
export function fitScaler({ rows, columns }: Points): Scaler {
  const center = columns.map((column) => {
    let sum = 0;
    for (let row = 0; row < rows; row++) sum += column[row];
    return sum / rows;
  });
  const scale = columns.map((column, at) => {
    let squares = 0;
    for (let row = 0; row < rows; row++) squares += (column[row] - center[at]) ** 2;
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
