// Answers Jupyter's requests: tslab's answers, and what a report needs besides: errors as errors, progress, a clean stop.
import { failureOf, plainFailure } from './failure.js';
import { LackNotes } from './lack-notes.js';
import { RunningCell } from './running-cell.js';
import type { Scope } from './scope.js';
import { KernelSockets, type Request } from './sockets.js';

interface Execution {
  code: string;
  silent?: boolean;
  store_history?: boolean;
  stop_on_error?: boolean;
  /** False from clients that nobody watches: the runner, nbclient, Quarto. */
  allow_stdin?: boolean;
}

/** How long an interrupted step has to stop by itself, before the cell is given up. */
const STOP_GRACE_MS = 1500;

const INTERRUPTED = plainFailure('Interrupted', 'The cell was stopped.');

const unheard = () => undefined;

export class KernelServer {
  private notes = new LackNotes();
  /** The cell that is running, or else the last one, which gets any late output. */
  cell = new RunningCell(unheard, this.notes);
  readonly addresses: KernelSockets['addresses'];

  private readonly sockets: KernelSockets;
  private turn: Promise<unknown> = Promise.resolve();
  private executions = 0;
  private failures = 0;

  /** @param onShutdown Called after a shutdown request has been answered. */
  constructor(
    connectionFile: string,
    private scope: Scope,
    private readonly onShutdown: () => void,
  ) {
    this.sockets = new KernelSockets(connectionFile);
    this.addresses = this.sockets.addresses;
  }

  serve(): Promise<void> {
    return this.sockets.listen((request) => {
      const type = request.header.msg_type;
      if (type === 'execute_request') this.takeTurn(request);
      else if (type === 'shutdown_request') void this.shutDown(request);
      else void this.answer(request, () => this.replyTo(request));
    });
  }

  /** Forgets the last notebook, for another. */
  startOver(scope: Scope): void {
    this.scope = scope;
    this.notes = new LackNotes();
  }

  /** Stops the library's step through its signal, and gives up on a cell that doesn't heed that. */
  interrupt(): void {
    const { cell } = this;
    cell.stop.abort(Object.assign(new Error(INTERRUPTED.evalue), { name: INTERRUPTED.ename, stack: '' }));
    setTimeout(() => {
      if (this.cell === cell) this.scope.interrupt();
    }, STOP_GRACE_MS);
  }

  private async answer(request: Request, work: () => Promise<object> | object | undefined): Promise<void> {
    request.publish('status', { execution_state: 'busy' });
    try {
      const content = await work();
      if (content) request.reply({ status: 'ok', ...content });
    } catch (error) {
      request.reply({ status: 'error', ...failureOf(error) });
    }
    request.publish('status', { execution_state: 'idle' });
  }

  private replyTo({ header, content, publish }: Request): object | undefined {
    const known = this.scope.answer(header.msg_type, content);
    if (known) return known;
    switch (header.msg_type) {
      case 'interrupt_request':
        this.interrupt();
        return {};
      case 'history_request':
        return { history: [] };
      case 'comm_info_request':
        return { comms: {} };
      case 'comm_open':
        // The protocol's answer to a widget that the kernel doesn't have.
        publish('comm_close', { comm_id: (content as { comm_id: string }).comm_id, data: {} });
        return undefined;
      default:
        if (!header.msg_type.endsWith('_request')) return undefined;
        return { status: 'error', ...plainFailure('NotSupported', `This kernel has no ${header.msg_type}.`) };
    }
  }

  private async shutDown(request: Request): Promise<void> {
    await this.answer(request, () => request.content);
    await this.sockets.close();
    this.onShutdown();
  }

  /** Cells take turns. As in Python's kernel, those that were waiting when one failed are dropped. */
  private takeTurn(request: Request): void {
    const failuresBefore = this.failures;
    const dropped = { status: 'aborted', execution_count: null };
    this.turn = this.turn.then(() =>
      this.answer(request, () => (this.failures > failuresBefore ? dropped : this.execute(request))),
    );
  }

  private async execute({ content, metadata, publish }: Request): Promise<object> {
    const { code, silent, store_history = true, stop_on_error = true, allow_stdin = true } = content as Execution;
    const execution_count = silent || !store_history ? this.executions : ++this.executions;
    if (!silent) {
      publish('execute_input', { code, execution_count });
      this.notes = new LackNotes((metadata as { cellId?: string }).cellId ?? code, allow_stdin, this.notes);
    }
    const cell = (this.cell = silent
      ? new RunningCell(unheard, new LackNotes())
      : new RunningCell(publish, this.notes));
    await this.scope.run(code, cell);
    await cell.end();
    if (!cell.failure) return { execution_count, user_expressions: {}, payload: [] };
    if (stop_on_error && !silent) this.failures++;
    return { status: 'error', execution_count, ...cell.failure };
  }
}
