import { Worker } from 'node:worker_threads';
import type { ProgressEvent } from '../../core/progress.js';
import type { HelperSetup, TeamSetup } from './messages.js';
import { TaskBoard } from './task-board.js';
import { MAX_KERNEL_BYTES, PAGE_BYTES, Team } from './team.js';

/** A team of worker threads that share their memory. */
export class ThreadTeam extends Team {
  private readonly shared: Omit<HelperSetup, 'thread'>;
  private readonly board: TaskBoard;
  private helpers = 0;

  constructor({ kernels, threads }: TeamSetup, report: (event: ProgressEvent) => void) {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_KERNEL_BYTES / PAGE_BYTES, shared: true });
    super(threads, memory, report);
    this.board = new TaskBoard(kernels, memory, 0);
    this.shared = { kernels, memory, board: this.board.buffer };
  }

  run(kernel: string, tasks: number, ...args: number[]): void {
    while (this.helpers + 1 < Math.min(this.threads, tasks)) {
      const workerData: HelperSetup = { ...this.shared, thread: ++this.helpers };
      new Worker(new URL('helper-thread.js', import.meta.url), { workerData }).unref();
    }
    this.board.lead(kernel, tasks, args);
  }

  protected grow(pages: number): void {
    this.shared.memory.grow(pages - this.memoryBytes / PAGE_BYTES);
    this.board.announcePages(pages);
  }
}
