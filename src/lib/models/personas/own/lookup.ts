// Hours, categories and yes-or-no columns have few combinations, so a trip's persona can be looked up. Its distance to
// every centroid takes an engine ten times as long.

import type { Dialect } from '../../../engine/dialect.js';
import type { Points } from '../../../ml/cluster/points.js';

const MOST_CELLS = 4096;

/** The mark of a combination that no trip of the sample had. */
const UNSEEN = -1;

/**
 * SQL for a trip's label: that of the sampled trips with the same values, or else what `otherwise` gives.
 * @param values SQL for each column of `sample`.
 */
export function lookupSql(
  dialect: Dialect,
  values: readonly string[],
  { sample, labels }: { sample: Points; labels: ArrayLike<number> },
  otherwise: string,
): string {
  // A float may have rounded a larger number.
  const isSmallWhole = (value: number) => Number.isInteger(value) && Math.abs(value) < 2 ** 23;
  if (!sample.columns.every((column) => column.every(isSmallWhole))) return otherwise;
  let cells = 1;
  const axes = sample.columns.map((column, at) => {
    const [least, most] = [column.reduce((a, b) => Math.min(a, b)), column.reduce((a, b) => Math.max(a, b))];
    const stride = cells;
    cells *= most - least + 1;
    return { column, value: `(${values[at]})`, least, most, stride };
  });
  if (cells > MOST_CELLS) return otherwise;

  const table = new Array<number>(cells).fill(UNSEEN);
  for (let row = 0; row < sample.rows; row++) {
    table[axes.reduce((cell, { column, least, stride }) => cell + (column[row] - least) * stride, 0)] = labels[row];
  }
  const isListed = axes.map(
    ({ value, least, most }) => `${value} BETWEEN ${least} AND ${most} AND ${value} = floor(${value})`,
  );
  const cell = axes.map(({ value, least, stride }) => `(CAST(${value} AS INTEGER) - (${least})) * ${stride}`);
  const listed = `CASE WHEN ${isListed.join(' AND ')} THEN ${dialect.pick(table.map(String), cell.join(' + '))} END`;
  // Inside a CASE an engine lifts nothing out of `otherwise`, to work it out for every trip.
  return `(CASE WHEN ${listed} > ${UNSEEN} THEN ${listed} ELSE ${otherwise} END)`;
}
