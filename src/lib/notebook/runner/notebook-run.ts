import { InputError } from '../../core/errors.js';
import { step, type TaskOptions } from '../../core/progress.js';
import { type Cell, type Notebook, textOf } from '../../report/ipynb.js';
import type { KeyFigures } from '../../report/roles.js';
import type { Failure } from '../kernel/messages.js';
import { JupyterClient } from './jupyter-client.js';
import { KernelProcess } from './kernel-process.js';
import { OutputCollector } from './outputs.js';

export interface NotebookFile {
  name: string;
  /** The folder that its cells run in. */
  folder: string;
  notebook: Notebook;
}

export interface ExecutedNotebook {
  name: string;
  notebook: Notebook;
  figures: KeyFigures;
  seconds: number;
  /** The most memory that the kernel held. */
  peakBytes: number;
  /** The kernel's, from its start. */
  cpuSeconds: number;
}

/** One headless run of a notebook. Its kernel starts and compiles at once, so make it while other work goes on. */
export class NotebookRun {
  private readonly name: string;
  private readonly kernel: KernelProcess;
  private readonly notebook: Notebook;
  private readonly code: Cell[];
  private client: JupyterClient | undefined;
  /** Where the run has come to, for a message. */
  private place: string;

  constructor({ name, folder, notebook }: NotebookFile, environment: Record<string, string> = {}) {
    this.name = name;
    this.notebook = structuredClone(notebook);
    this.code = this.notebook.cells.filter((cell) => cell.cell_type === 'code');
    this.place = `${name}.ipynb`;
    this.kernel = new KernelProcess(folder, environment);
    void this.kernel.listening.then(() => {
      this.kernel.send({ kind: 'compile', sources: this.code.map((cell) => textOf(cell.source)) });
    });
  }

  /** Runs every cell, and ends the kernel whatever happens. Any error in the notebook rejects. */
  async execute(task: TaskOptions = {}): Promise<ExecutedNotebook> {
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
    await this.kernel.stop();
  }

  private async runCells(task: TaskOptions): Promise<ExecutedNotebook> {
    const { name } = this;
    step(task, `Running ${name}`, 0, this.code.length);
    const figures: KeyFigures = {};
    this.kernel.on('figures', (message) => Object.assign(figures, message.figures));
    this.kernel.on('progress', ({ event }) =>
      task.onProgress?.(event.kind === 'step' ? { ...event, message: `${name}: ${event.message}` } : event),
    );
    const client = (this.client = new JupyterClient(await this.kernel.listening, this.kernel.key));
    await client.handshake();

    const started = performance.now();
    const outputs = new OutputCollector();
    for (const [index, cell] of this.code.entries()) {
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
    const { peakBytes, cpuSeconds, failure } = await finished;
    if (failure) throw this.errorOf(failure);
    return {
      name,
      notebook: this.notebook,
      figures,
      seconds: (performance.now() - started) / 1000,
      peakBytes,
      cpuSeconds,
    };
  }

  private errorOf({ input, traceback }: Failure): Error {
    if (input) return new InputError(`In ${this.place}: ${input.problem}`, input.remedy);
    return new Error(`An error in ${this.place}:\n${traceback.join('\n')}`);
  }
}
