import { InputError } from '../../core/errors.js';
import type { Team } from '../kernels/team.js';
import type { Points } from './points.js';

export type ClusterTeam = Team<
  | 'assignNearest'
  | 'expect'
  | 'findUnusable'
  | 'shortenDistances'
  | 'splitCluster'
  | 'sumClusters'
  | 'sumPairs'
  | 'sumSpreads'
  | 'sumSquaredSilhouettes'
  | 'sumSquares'
>;

/** Each task sums its own block of rows, and blocks are added in order: so no result depends on the thread count. */
const BLOCK_ROWS = 16_384;
const PADDING = 64;

/** Points and their labels in kernel memory, inside a job. Kernels know it as the `Table` of assembly/table.ts. */
export class Table {
  readonly features: number;
  /** `rows` rounded up to what the kernels may read, as it was when the table was made. */
  readonly capacity: number;
  readonly address: number;
  readonly columns: Float32Array[];
  readonly labels: Uint8Array;
  private readonly header: Uint32Array;
  private readonly buffers = new Map<string, { address: number; bytes: number }>();

  constructor(
    readonly team: ClusterTeam,
    rows: number,
    features: number,
  ) {
    this.features = features;
    this.capacity = Math.ceil(rows / PADDING) * PADDING;
    const stride = this.capacity * Float32Array.BYTES_PER_ELEMENT;
    const values = team.allocate(features * stride);
    const labels = team.allocate(this.capacity);
    const fields = Uint32Array.of(rows, features, BLOCK_ROWS, stride, values, labels);
    this.address = team.copy(fields);
    this.header = team.view(Uint32Array, this.address, fields.length);
    this.columns = Array.from({ length: features }, (_, at) => team.view(Float32Array, values + at * stride, rows));
    this.labels = team.view(Uint8Array, labels, rows);
  }

  static of(team: ClusterTeam, { rows, columns }: Points): Table {
    if (columns.length === 0 || columns.some((column) => column.length !== rows)) {
      throw new InputError(`The columns to cluster don't each hold ${rows} values.`, 'Give columns of one length.');
    }
    const table = new Table(team, rows, columns.length);
    const found = team.allocate(1);
    table.columns.forEach((column, at) => {
      column.set(columns[at]);
      table.run('findUnusable', at, found);
      if (team.view(Uint8Array, found, 1)[0] === 0) return;
      const problem = `Column ${at + 1} of those to cluster has a value that is missing, infinite or beyond 1e15.`;
      throw new InputError(problem, 'Leave such rows out.');
    });
    return table;
  }

  get rows(): number {
    return this.header[0];
  }

  get blocks(): number {
    return Math.ceil(this.rows / BLOCK_ROWS);
  }

  firstRowOf(block: number): number {
    return Math.min(this.rows, block * BLOCK_ROWS);
  }

  point(row: number): number[] {
    return this.columns.map((column) => column[row]);
  }

  /** Replaces the rows with those of one cluster of `source`. */
  takeCluster({ rows, columns, labels }: Table, cluster: number): void {
    this.columns.forEach((target, feature) => {
      const column = columns[feature];
      let kept = 0;
      for (let row = 0; row < rows; row++) if (labels[row] === cluster) target[kept++] = column[row];
      this.header[0] = kept;
    });
  }

  /** Runs a kernel on every block. The table is its first argument. */
  run(kernel: Parameters<ClusterTeam['run']>[0], ...args: number[]): void {
    this.team.run(kernel, this.blocks, this.address, ...args);
  }

  /** The address of zeroed bytes, which the next request under this name reuses: a job's memory is never freed. */
  buffer(name: string, bytes: number): number {
    let buffer = this.buffers.get(name);
    if (buffer && buffer.bytes >= bytes) this.team.view(Uint8Array, buffer.address, bytes).fill(0);
    else this.buffers.set(name, (buffer = { address: this.team.allocate(bytes), bytes }));
    return buffer.address;
  }

  /** The address of a copy of `values`, in the buffer of this name. */
  put(name: string, values: Float32Array | Float64Array): number {
    const address = this.buffer(name, values.byteLength);
    this.team.write(address, values);
    return address;
  }

  /** Has `fill` add to `width` zeroed sums for each block, and returns them block after block, until the next call. */
  blockSums(width: number, fill: (address: number) => void): Float64Array {
    const address = this.buffer('sums', this.blocks * width * Float64Array.BYTES_PER_ELEMENT);
    fill(address);
    return this.team.view(Float64Array, address, this.blocks * width);
  }

  /** As `blockSums`, added up over the blocks. */
  sums(width: number, fill: (address: number) => void): number[] {
    const parts = this.blockSums(width, fill);
    const totals = new Array<number>(width).fill(0);
    for (let at = 0; at < parts.length; at++) totals[at % width] += parts[at];
    return totals;
  }
}

/** Cuts a list into `count` equal runs. */
export function runsOf(values: readonly number[], count: number): number[][] {
  const width = values.length / count;
  return Array.from({ length: count }, (_, at) => values.slice(at * width, (at + 1) * width));
}
