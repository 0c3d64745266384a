import type { TaskOptions } from '../../core/progress.js';
import { type ExecutedNotebook, type NotebookFile, NotebookRun } from './notebook-run.js';

/**
 * Runs notebooks in order, each in a kernel of its own. The next one's kernel always starts, and compiles its cells,
 * while earlier work goes on, which hides most of that cost. Close the queue whatever happens.
 */
export class NotebookQueue {
  private readonly waiting: NotebookFile[];
  private next: NotebookRun | undefined;

  constructor(
    files: readonly NotebookFile[],
    private readonly environment: Record<string, string>,
  ) {
    this.waiting = [...files];
    this.startNext();
  }

  async *run(task: TaskOptions): AsyncGenerator<ExecutedNotebook> {
    for (let run = this.next; run; run = this.next) {
      this.startNext();
      yield await run.execute(task);
    }
  }

  async close(): Promise<void> {
    await this.next?.close();
  }

  private startNext(): void {
    const file = this.waiting.shift();
    this.next = file && new NotebookRun(file, this.environment);
  }
}
