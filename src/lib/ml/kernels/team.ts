import { Worker } from 'node:worker_threads';
import { InputError } from '../../core/errors.js';
import type { ProgressEvent } from '../../core/progress.js';
import type { HelperSetup } from './messages.js';
import { PAGE_BYTES, TaskBoard } from './task-board.js';

const MAX_PAGES = 2 ** 16;

/** All that 32-bit WebAssembly can address. */
export const MAX_KERNEL_BYTES = MAX_PAGES * PAGE_BYTES;

const CACHE_LINE = 64;

type ArrayType<View> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => View;

/**
 * The threads and the shared memory of one job.
 *
 * A kernel is `export function name(task: i32, thread: i32, …numbers): void`, and allocates nothing. Pointers pass
 * 2 GiB: they are `usize` in a kernel, and never meet `|`, `<<` or `>>` in JavaScript. Any thread may take any task, so
 * `thread` is for choosing scratch space; sums that round belong to a task, and are added up in the tasks' order.
 */
export class Team<Kernel extends string = string> {
  readonly threads: number;
  private readonly kernels: WebAssembly.Module;
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  private readonly board: TaskBoard;
  private helpers = 0;
  /** The first page holds the kernels' constants. */
  private top = PAGE_BYTES;

  constructor(
    // A `TeamSetup`. Naming WebAssembly's types here would make the package's declarations need the DOM library.
    setup: { kernels: object; threads: number },
    private readonly report: (event: ProgressEvent) => void,
  ) {
    this.threads = setup.threads;
    this.kernels = setup.kernels;
    this.board = new TaskBoard(setup.kernels, this.memory, 0);
  }

  get memoryBytes(): number {
    return this.memory.buffer.byteLength;
  }

  /** The address of `bytes` zeroed bytes, on a cache line of their own. They last until the job ends. */
  allocate(bytes: number): number {
    const pointer = this.top;
    this.top += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (this.top > MAX_KERNEL_BYTES) {
      throw new InputError('These rows need more than the 4 GiB that WebAssembly can address.', 'Use fewer rows.');
    }
    if (this.top > this.memoryBytes) {
      const pages = Math.ceil(this.top / PAGE_BYTES);
      this.memory.grow(pages - this.memoryBytes / PAGE_BYTES);
      this.board.announcePages(pages);
    }
    return pointer;
  }

  /** Allocates a copy of an array, and returns its address. */
  copy(array: ArrayBufferView): number {
    const pointer = this.allocate(array.byteLength);
    this.write(pointer, array);
    return pointer;
  }

  write(pointer: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.view(Uint8Array, pointer, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
  }

  /** A window on allocated memory, valid until the job ends. A job returns its `slice()`, never the window. */
  view<View>(type: ArrayType<View>, pointer: number, length: number): View {
    return new type(this.memory.buffer, pointer, length);
  }

  /** Calls a kernel once for each task from 0 to `tasks` − 1, on all threads, and returns when all are finished. */
  run(kernel: Kernel, tasks: number, ...args: number[]): void {
    while (this.helpers + 1 < Math.min(this.threads, tasks)) this.startHelper(++this.helpers);
    this.board.lead(kernel, tasks, args);
  }

  progress(message: string, done?: number, total?: number): void {
    this.report({ kind: 'step', message, done, total });
  }

  /** Forgets the last job's allocations. */
  reset(): void {
    this.view(Uint8Array, PAGE_BYTES, this.top - PAGE_BYTES).fill(0);
    this.top = PAGE_BYTES;
  }

  private startHelper(thread: number): void {
    const workerData: HelperSetup = { kernels: this.kernels, memory: this.memory, board: this.board.buffer, thread };
    new Worker(new URL('helper-thread.js', import.meta.url), { workerData }).unref();
  }
}
