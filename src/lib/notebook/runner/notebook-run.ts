import { CellFailure, InputError } from '../../core/errors.js';
import { step, type TaskOptions } from '../../core/progress.js';
import { type Cell, type Notebook, sourcesOf, textOf } from '../../report/ipynb.js';
import type { KeyFigures } from '../../report/roles.js';
import type { Failure, ToKernel } from '../kernel/messages.js';
import { JupyterClient } from './jupyter-client.js';
import { KernelProcess } from './kernel-process.js';
import { OutputCollector } from './outputs.js';

export interface NotebookFile {
  name: string;
  /** The folder that its cells run in. */
  folder: string;
  notebook: Notebook;
  /** Whether it is one of taxilab's own, unedited, whose types need no checking. */
  isOwn?: boolean;
}

export interface RunTask extends TaskOptions {
  /** Hears how many cells have run. */
  onCell?: (done: number, total: number) => void;
}

export interface ExecutedNotebook {
  name: string;
  notebook: Notebook;
  figures: KeyFigures;
  warnings: string[];
  /** The paths that its work rests on: see `noteUsed`. */
  used: (string | null)[];
  seconds: number;
  /** The most memory that the kernel held. */
  peakBytes: number;
  /** What it still held afterwards. */
  heldBytes: number;
  /** The kernel's, on all its threads. */
  cpuSeconds: number;
}

async function cellsFor(sources: string[], isOwn = false): Promise<ToKernel> {
  if (!isOwn) return { kind: 'compile', sources };
  return { kind: 'stripped', cells: (await import('./strip-types.js')).stripTypes(sources) };
}

/** One headless run of a notebook. Its kernel starts and compiles at once, so make it while other work goes on. */
export class NotebookRun {
  private readonly name: string;
  private readonly kernel: KernelProcess;
  private readonly notebook: Notebook;
  private readonly code: Cell[];
  /** Settles once the kernel has the cells, with its addresses. */
  readonly ready: Promise<{ shell: string; iopub: string }>;
  private readonly isLent: boolean;
  private client: JupyterClient | undefined;
  /** Where the run has come to, for a message. */
  private place: string;

  /** @param kernel The environment of a kernel of its own, or else one that is lent, and is left running if all goes well. */
  constructor({ name, folder, notebook, isOwn }: NotebookFile, kernel: KernelProcess | Record<string, string> = {}) {
    this.name = name;
    this.notebook = structuredClone(notebook);
    this.code = this.notebook.cells.filter((cell) => cell.cell_type === 'code');
    this.place = `${name}.ipynb`;
    this.isLent = kernel instanceof KernelProcess;
    this.kernel = kernel instanceof KernelProcess ? kernel : new KernelProcess(folder, kernel);
    this.ready = cellsFor(sourcesOf(notebook), isOwn).then((message) => {
      this.kernel.send(message);
      return this.kernel.next('listening');
    });
    this.ready.catch(() => undefined);
  }

  /** Runs every cell, and ends a kernel of its own whatever happens. Any error in the notebook rejects. */
  async execute(task: RunTask = {}): Promise<ExecutedNotebook> {
    let onAbort = () => undefined;
    const aborted = new Promise<never>((_resolve, reject) => {
      onAbort = () => {
        reject(task.signal?.reason as Error);
      };
    });
    const died = this.kernel.ended.then((how) => {
      throw new Error(`The kernel died in ${this.place}: ${how}`);
    });
    task.signal?.addEventListener('abort', onAbort);
    try {
      return await Promise.race([this.runCells(task), aborted, died]);
    } catch (error) {
      await this.kernel.stop();
      // Ctrl-C reaches the kernel too, and its complaint is not the cause.
      task.signal?.throwIfAborted();
      throw error;
    } finally {
      task.signal?.removeEventListener('abort', onAbort);
      await this.close();
    }
  }

  async close(): Promise<void> {
    this.client?.close();
    if (!this.isLent) await this.kernel.stop();
  }

  private async runCells(task: RunTask): Promise<ExecutedNotebook> {
    const { name } = this;
    step(task, `Running ${name}`, 0, this.code.length);
    const figures: KeyFigures = {};
    this.kernel.on('figures', (message) => Object.assign(figures, message.figures));
    const [warnings, used] = [[] as string[], new Set<string | null>()];
    this.kernel.on('used', ({ path }) => used.add(path));
    this.kernel.on('progress', ({ event }) => {
      if (event.kind === 'warning') warnings.push(event.message);
      task.onProgress?.(event.kind === 'step' ? { ...event, message: `${name}: ${event.message}` } : event);
    });
    const client = (this.client = new JupyterClient(await this.ready, this.kernel.key));
    await client.handshake();

    const started = performance.now();
    const outputs = new OutputCollector();
    for (const [index, cell] of this.code.entries()) {
      task.onCell?.(index, this.code.length);
      const source = textOf(cell.source);
      const firstLine = source.trim().split('\n')[0];
      this.place = `${name}.ipynb, cell ${this.notebook.cells.indexOf(cell) + 1} (${firstLine})`;
      const reply = await client.execute(source, (message) => {
        outputs.add(message);
      });
      if (reply.content.status !== 'ok') throw this.errorOf(reply.content as unknown as Failure);
      cell.execution_count = index + 1;
      cell.outputs = outputs.of(reply.parent);
    }
    const finished = this.kernel.next('finished');
    this.kernel.send({ kind: 'finish' });
    const { peakBytes, heldBytes, cpuSeconds, failure } = await finished;
    if (failure) throw this.errorOf(failure);
    const seconds = (performance.now() - started) / 1000;
    return {
      name,
      notebook: this.notebook,
      figures,
      warnings,
      used: [...used],
      seconds,
      peakBytes,
      heldBytes,
      cpuSeconds,
    };
  }

  private errorOf({ input, traceback }: Failure): Error {
    if (input) return new InputError(`In ${this.place}: ${input.problem}`, input.remedy);
    return new CellFailure(`An error in ${this.place}:\n${traceback.join('\n')}`);
  }
}
