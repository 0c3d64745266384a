import { InputError } from '../../core/errors.js';
import type { ProgressEvent } from '../../core/progress.js';

export const PAGE_BYTES = 2 ** 16;

/** All that 32-bit WebAssembly can address. */
export const MAX_KERNEL_BYTES = 2 ** 32;

const CACHE_LINE = 64;

type ArrayType<View> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => View;

/**
 * The threads and the memory of one job.
 *
 * A kernel is `export function name(task: i32, thread: i32, …numbers): void`, and allocates nothing. Pointers pass
 * 2 GiB: they are `usize` in a kernel, and never meet `|`, `<<` or `>>` in JavaScript. Any thread may take any task, so
 * `thread` is for choosing scratch space; sums that round belong to a task, and are added up in the tasks' order.
 */
export abstract class Team<Kernel extends string = string> {
  /** The first page holds the kernels' constants. */
  private top = PAGE_BYTES;

  constructor(
    readonly threads: number,
    // Naming WebAssembly's types here would make the package's declarations need the DOM library.
    private readonly space: { readonly buffer: ArrayBuffer },
    public report?: (event: ProgressEvent) => void,
  ) {}

  /** Calls a kernel once for each task from 0 to `tasks` − 1, on all threads, and returns when all are finished. */
  abstract run(kernel: Kernel, tasks: number, ...args: number[]): void;

  /** Makes the memory this many pages long. */
  protected abstract grow(pages: number): void;

  get memoryBytes(): number {
    return this.space.buffer.byteLength;
  }

  /** The address of `bytes` zeroed bytes, on a cache line of their own. They last until the job ends. */
  allocate(bytes: number): number {
    const pointer = this.top;
    const top = pointer + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (top > MAX_KERNEL_BYTES) {
      throw new InputError('These rows need more than the 4 GiB that WebAssembly can address.', 'Use fewer rows.');
    }
    if (top > this.memoryBytes) this.grow(Math.ceil(top / PAGE_BYTES));
    this.top = top;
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
    return new type(this.space.buffer, pointer, length);
  }

  progress(message: string, done?: number, total?: number): void {
    this.report?.({ kind: 'step', message, done, total });
  }

  /** Forgets the last job's allocations. */
  reset(): void {
    this.view(Uint8Array, PAGE_BYTES, this.top - PAGE_BYTES).fill(0);
    this.top = PAGE_BYTES;
  }
}
