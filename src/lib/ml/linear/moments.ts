import type { TaskOptions } from '../../core/progress.js';
import type { Dataset } from '../dataset.js';
import { CONSTANT, TARGET, type Design } from './design.js';
import { MISSING_LEVEL } from './linear-model.js';
import { PairWeights } from './pair-weights.js';
import { pacer } from './pacer.js';

/** Rows are encoded this many at a time, so that a block stays in the processor's cache. */
const BLOCK = 512;

/**
 * The sums of products of every two columns of a design, which are all that least squares needs to know of the rows.
 * Two levels of one category never meet, and those of different categories seldom do, so the sums are sparse.
 */
export class Moments {
  /** For each column, its products with the dense columns. */
  private readonly withDense: Float64Array;
  private readonly pairs: { first: number; second: number; table: PairWeights }[];

  constructor(readonly design: Design) {
    this.withDense = new Float64Array(design.width * design.denseWidth);
    this.pairs = design.categories.flatMap(({ levels }, first) =>
      design.categories
        .slice(0, first)
        .map((other, second) => ({ first, second, table: new PairWeights(levels.length, other.levels.length) })),
    );
  }

  /** Adds rows, each with weight 1 unless `weights` are given. */
  async addRows(data: Dataset, target: ArrayLike<number>, task: TaskOptions, weights?: Float64Array): Promise<this> {
    const dense = Array.from({ length: this.design.denseWidth }, () => new Float64Array(BLOCK));
    const levels = this.design.categories.map(() => new Int32Array(BLOCK));
    const ones = new Float64Array(BLOCK).fill(1);
    const weighted = new Float64Array(BLOCK * dense.length);
    const pace = pacer(task);
    for (let start = 0; start < data.rows; start += BLOCK) {
      const size = Math.min(BLOCK, data.rows - start);
      const blockWeights = weights?.subarray(start, start + size) ?? ones;
      encode(this.design, data, target, start, size, dense, levels);
      weigh(dense, blockWeights, size, weighted);
      this.addDense(dense, size, weighted);
      this.addLevels(levels, size, weighted, blockWeights);
      await pace();
    }
    return this;
  }

  /** Adds the sums of other rows of the same design. */
  add(other: Moments): this {
    other.withDense.forEach((sum, at) => (this.withDense[at] += sum));
    this.pairs.forEach(({ table }, at) => {
      other.pairs[at].table.forEach(table.add.bind(table));
    });
    return this;
  }

  /** Visits each sum that isn't zero, once, with `row >= column`. */
  forEach(visit: (row: number, column: number, sum: number) => void): void {
    const { denseWidth, width, categories } = this.design;
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < denseWidth && column <= row; column++) {
        const sum = this.withDense[row * denseWidth + column];
        if (sum !== 0) visit(row, column, sum);
      }
      // A level's column holds only 0 and 1, so it is its own square.
      if (row >= denseWidth) visit(row, row, this.withDense[row * denseWidth + CONSTANT]);
    }
    for (const { first, second, table } of this.pairs) {
      table.forEach((a, b, weight) => {
        visit(categories[first].column + a, categories[second].column + b, weight);
      });
    }
  }

  private addDense(dense: Float64Array[], size: number, weighted: Float64Array): void {
    const width = dense.length;
    for (let first = 0; first < width; first++) {
      const values = dense[first];
      for (let second = 0; second <= first; second++) {
        let sum = 0;
        for (let row = 0, at = second; row < size; row++, at += width) sum += values[row] * weighted[at];
        this.withDense[first * width + second] += sum;
      }
    }
  }

  private addLevels(levels: Int32Array[], size: number, weighted: Float64Array, weights: Float64Array): void {
    const { denseWidth, categories } = this.design;
    const sums = this.withDense;
    for (let category = 0; category < levels.length; category++) {
      const positions = levels[category];
      const firstColumn = categories[category].column;
      for (let row = 0, from = 0; row < size; row++) {
        let to = (firstColumn + positions[row]) * denseWidth;
        const end = to + denseWidth;
        // Such a short loop spends more on its turns than on its sums.
        for (; to + 3 < end; to += 4, from += 4) {
          sums[to] += weighted[from];
          sums[to + 1] += weighted[from + 1];
          sums[to + 2] += weighted[from + 2];
          sums[to + 3] += weighted[from + 3];
        }
        while (to < end) sums[to++] += weighted[from++];
      }
    }
    for (const { first, second, table } of this.pairs) table.addRows(levels[first], levels[second], weights, size);
  }
}

/** Fills a block's dense columns, and the position of each row's level in each category. */
function encode(
  design: Design,
  data: Dataset,
  target: ArrayLike<number>,
  start: number,
  size: number,
  dense: Float64Array[],
  levels: Int32Array[],
): void {
  dense[CONSTANT].fill(1);
  for (let row = 0; row < size; row++) dense[TARGET][row] = target[start + row];
  for (const { feature, column, missingColumn, centre } of design.numbers) {
    const [values, centred] = [data.columns[feature], dense[column]];
    for (let row = 0; row < size; row++) {
      const known = Number.isFinite(values[start + row]);
      centred[row] = known ? values[start + row] - centre : 0;
      if (missingColumn !== undefined) dense[missingColumn][row] = known ? 0 : 1;
    }
  }
  design.categories.forEach(({ feature, positions }, category) => {
    const [codes, found] = [data.columns[feature], levels[category]];
    for (let row = 0; row < size; row++) {
      const code = codes[start + row];
      found[row] = positions[(Number.isNaN(code) ? MISSING_LEVEL : code | 0) - MISSING_LEVEL];
    }
  });
}

/** Writes the dense columns times the rows' weights, row by row. */
function weigh(dense: Float64Array[], weights: Float64Array, size: number, weighted: Float64Array): void {
  const width = dense.length;
  for (let column = 0; column < width; column++) {
    const values = dense[column];
    for (let row = 0; row < size; row++) weighted[row * width + column] = values[row] * weights[row];
  }
}
