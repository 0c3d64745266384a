/** Up to this many cells, a table is an array. Beyond it most cells are empty, and only the others are kept. */
const DENSE_CELLS = 2 ** 21;

/** A cross-table of two categories: the weight of the rows that have each pair of levels. */
export class PairWeights {
  private readonly cells: Float64Array | Map<number, number>;

  constructor(
    firstLevels: number,
    private readonly secondLevels: number,
  ) {
    const size = firstLevels * secondLevels;
    this.cells = size <= DENSE_CELLS ? new Float64Array(size) : new Map<number, number>();
  }

  add(first: number, second: number, weight: number): void {
    const cell = first * this.secondLevels + second;
    if (this.cells instanceof Float64Array) this.cells[cell] += weight;
    else this.cells.set(cell, (this.cells.get(cell) ?? 0) + weight);
  }

  /** Adds the first `rows` of some rows. */
  addRows(firsts: Int32Array, seconds: Int32Array, weights: Float64Array, rows: number): void {
    const { cells, secondLevels } = this;
    if (cells instanceof Map) for (let row = 0; row < rows; row++) this.add(firsts[row], seconds[row], weights[row]);
    else for (let row = 0; row < rows; row++) cells[firsts[row] * secondLevels + seconds[row]] += weights[row];
  }

  /** Visits the cells that aren't empty. */
  forEach(visit: (first: number, second: number, weight: number) => void): void {
    this.cells.forEach((weight: number, cell: number) => {
      if (weight !== 0) visit(Math.floor(cell / this.secondLevels), cell % this.secondLevels, weight);
    });
  }
}
