// tslab's server and executor, with what a report needs besides: errors as errors, progress, and a clean stop.
import { format } from 'node:util';
import { createExecutor, type Executor } from 'tslab/dist/executor.js';
import { JupyterHandlerImpl, ZmqServer } from 'tslab/dist/jupyter.js';
import type { Router } from 'zeromq';
import { type Compiler, createCompiler } from './compiler.js';
import { failureOf, plainFailure } from './failure.js';
import { RunningCell } from './running-cell.js';
import { SendQueue } from './send-queue.js';

type Message = Parameters<ZmqServer['handleExecute']>[1];
type ExecuteRequest = Parameters<JupyterHandlerImpl['handleExecute']>[0];

/** How long an interrupted step has to stop by itself, before the cell is given up. */
const STOP_GRACE_MS = 1500;

const INTERRUPTED = plainFailure('Interrupted', 'The cell was stopped.');

export class KernelServer extends ZmqServer {
  /** The cell that is running, or else the last one, which gets any late output. */
  cell = new RunningCell(() => undefined);
  readonly compiler: Compiler;

  private readonly executor: Executor;
  private readonly tslab: JupyterHandlerImpl;
  private readonly typeErrors: string[] = [];
  private readonly queue = new SendQueue();
  private turn: Promise<unknown> = Promise.resolve();
  private executions = 0;
  private failures = 0;

  constructor(connectionFile: string, interactive: boolean) {
    const compiler = createCompiler(interactive, () => Object.keys(executor.locals));
    const converters = { node: compiler, browser: compiler, close: compiler.close.bind(compiler) };
    const executor: Executor = createExecutor(process.cwd(), converters, {
      // The value of a cell's last expression. That of a `show` without `await` is of no use to anyone.
      log: (value: unknown) => {
        if (!(value instanceof Promise)) console.log(value);
      },
      error: (...parts: unknown[]) => {
        if (parts.length > 1) this.typeErrors.push(format(...parts));
        else this.cell.fail(failureOf(parts[0]));
      },
    });
    const tslab = new JupyterHandlerImpl(executor, false);
    super(tslab, connectionFile);
    this.compiler = compiler;
    this.executor = executor;
    this.tslab = tslab;
  }

  override async init(): Promise<void> {
    await super.init();
    this.iopub.noDrop = true;
    this.iopub = this.queue.around(this.iopub);
  }

  override handleShellMessage(socket: Router, ...frames: Buffer[]): Promise<void> {
    return super.handleShellMessage(this.queue.around(socket), ...frames);
  }

  private reply(socket: unknown, request: Message, type: string, content: object): void {
    const message = request.createReply();
    message.header.msg_type = type;
    message.content = content;
    message.signAndSend(this.connInfo.key, socket);
  }

  override handleKernelInfo(socket: unknown, request: Message): void {
    this.reply(socket, request, 'kernel_info_reply', { status: 'ok', ...this.tslab.handleKernel() });
  }

  /** Cells take turns. As in Python's kernel, those that were waiting when one failed are dropped. */
  override async handleExecute(socket: unknown, request: Message): Promise<void> {
    const failuresBefore = this.failures;
    const result = this.turn.then(() =>
      this.failures > failuresBefore ? { status: 'aborted', execution_count: null } : this.execute(request),
    );
    this.turn = result;
    this.reply(socket, request, 'execute_reply', await result);
  }

  private async execute(request: Message): Promise<object> {
    const { code } = request.content as ExecuteRequest;
    const cell = (this.cell = new RunningCell((type, content) => {
      this.reply(this.iopub, request, type, content);
    }));
    const execution_count = ++this.executions;
    this.reply(this.iopub, request, 'execute_input', { code, execution_count });
    // tslab's handler points the console and its display API at this cell. A new one has no queue of its own to drop.
    const { status } = await new JupyterHandlerImpl(this.executor, false).handleExecute(
      request.content as ExecuteRequest,
      (name, text) => {
        cell.output('stream', { name, text });
      },
      (data, update) => {
        cell.output(update ? 'update_display_data' : 'display_data', data);
      },
    );
    const typeErrors = this.typeErrors.splice(0).join('\n');
    if (typeErrors) cell.fail(plainFailure('CompileError', typeErrors));
    if (status !== 'ok') cell.fail(plainFailure('CompileError', "tslab can't compile this cell."));
    await cell.end();
    if (!cell.failure) return { status: 'ok', execution_count, user_expressions: {}, payload: [] };
    this.failures++;
    return { status: 'error', execution_count, ...cell.failure };
  }

  /** Stops the library's step through its signal, and gives up on a cell that doesn't heed that. */
  interrupt(): void {
    const { cell } = this;
    cell.stop.abort(Object.assign(new Error(INTERRUPTED.evalue), { name: INTERRUPTED.ename, stack: '' }));
    setTimeout(() => {
      if (this.cell === cell) this.executor.interrupt();
    }, STOP_GRACE_MS);
  }

  /** Called after a shutdown request has been answered. */
  override close(): void {
    void this.queue.sent.then(() => {
      super.close();
      process.emit('SIGTERM');
    });
  }
}
