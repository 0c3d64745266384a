import { KernelProcess } from './kernel-process.js';
import { type ExecutedNotebook, type NotebookFile, NotebookRun, type RunTask } from './notebook-run.js';
import { KERNEL_BYTES } from './own-notebooks.js';

/**
 * The kernels of one report. A user's notebook gets a new one. taxilab's own, which leave nothing behind, hand theirs
 * on, with its modules loaded and its code warm. Close them whatever happens.
 */
export class Kernels {
  private readonly all: KernelProcess[] = [];
  private readonly prepared = new Map<NotebookFile, { kernel: KernelProcess; run: NotebookRun }>();
  private spare: KernelProcess | undefined;

  constructor(private readonly environment: Record<string, string>) {}

  /** The CPU time of them all so far. */
  readonly cpuSeconds = () => this.all.reduce((sum, kernel) => sum + kernel.cpuSeconds, 0);

  /** Gives a notebook its kernel and its cells, which that compiles while other work goes on. */
  prepare(file: NotebookFile): { kernel: KernelProcess; run: NotebookRun } {
    const known = this.prepared.get(file);
    if (known) return known;
    const kernel =
      (file.isOwn ? this.spare : undefined) ?? new KernelProcess(file.folder, this.environment, file.isOwn);
    if (kernel === this.spare) this.spare = undefined;
    else this.all.push(kernel);
    const made = { kernel, run: new NotebookRun(file, kernel) };
    this.prepared.set(file, made);
    return made;
  }

  /** Tells a notebook's kernel how many threads its next fits may have. */
  limitThreads(file: NotebookFile, threads: number): void {
    const { kernel, run } = this.prepare(file);
    // A kernel takes its first message for the cells.
    run.ready.then(
      () => {
        kernel.send({ kind: 'threads', threads });
      },
      () => undefined,
    );
  }

  async execute(file: NotebookFile, task: RunTask): Promise<ExecutedNotebook> {
    const { kernel, run } = this.prepare(file);
    const executed = await run.execute(task);
    if (file.isOwn && !this.spare && executed.heldBytes <= KERNEL_BYTES) this.spare = kernel;
    else await kernel.stop();
    return executed;
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((kernel) => kernel.stop()));
  }
}
