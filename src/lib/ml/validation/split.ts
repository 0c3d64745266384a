import { checkSetting } from '../../core/checks.js';
import { seededRandom, shuffle } from '../../core/random.js';
import { pickRows, type Dataset, type Part } from '../dataset.js';

export interface OrderOptions {
  /** With false, what is held out is a run of consecutive rows, which suits rows in order of time. Default true. */
  shuffle?: boolean;
  /** Default 42. */
  seed?: number;
}

export interface SplitOptions extends OrderOptions {
  /** The share of the rows that is held out, rounded up; with no shuffle they are the last. Default 0.2. */
  test?: number;
}

/** Divides rows at random between a part to learn from and a part to test on. Both are copies. */
export function splitRows(
  data: Dataset,
  target: Float32Array,
  options: SplitOptions = {},
): { train: Part; test: Part } {
  const { test = 0.2 } = options;
  // The allowance keeps 0.07 × 100 from rounding up to 8.
  const cut = data.rows - Math.ceil(data.rows * test - 1e-9);
  checkSetting('test', test, cut > 0 && cut < data.rows, `a share that leaves some of ${data.rows} rows on each side`);
  const order = orderOf(data.rows, options);
  const all = { data, target };
  return { train: pickRows(all, order.subarray(0, cut)), test: pickRows(all, order.subarray(cut)) };
}

/** The numbers of the rows, in the order in which they are dealt out. */
export function orderOf(rows: number, options: OrderOptions): Uint32Array {
  const order = new Uint32Array(rows).map((_, row) => row);
  return options.shuffle === false ? order : shuffle(seededRandom(options.seed), order);
}
