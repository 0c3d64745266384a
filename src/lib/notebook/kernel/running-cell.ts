import { randomUUID } from 'node:crypto';
import { percent } from '../../core/format.js';
import type { ProgressEvent } from '../../core/progress.js';
import type { Bundle } from '../../report/ipynb.js';
import { failureOf } from './failure.js';
import { isLack, type LackNotes } from './lack-notes.js';
import type { Failure } from './messages.js';

/** The least time between two progress lines, and before the first. */
const PROGRESS_PAUSE_MS = 400;

/** The outputs and the fate of one execution of a cell. */
export class RunningCell {
  readonly stop = new AbortController();
  /** The first error, awaited or not. */
  failure: Failure | undefined;

  private readonly outputs: [type: string, content: object][] = [];
  private displayed: Promise<unknown> = Promise.resolve();
  private progressId: string | undefined;
  private progressAt = performance.now();
  private ended = false;

  /** @param publish Sends a message to the front end, as a reply to this cell. */
  constructor(
    private readonly publish: (type: string, content: object) => void,
    private readonly notes: LackNotes,
  ) {}

  output(type: string, content: object): void {
    if (type === 'display_data') this.notes.shown(content as Bundle);
    if (!this.ended) this.outputs.push([type, content]);
    this.publish(type, content);
  }

  display(bundles: Promise<Bundle[]>): Promise<void> {
    const shown = Promise.all([bundles, this.displayed]).then(([ready]) => {
      for (const bundle of ready) this.output('display_data', { ...bundle, transient: {} });
    });
    this.displayed = shown.catch((error: unknown) => {
      this.report(error);
    });
    return shown;
  }

  /** Takes what was thrown. A lack of data is said in a line, and is no failure. */
  report(error: unknown): void {
    if (isLack(error)) this.note(this.notes.leftOut(error));
    else this.fail(failureOf(error));
  }

  /** Notes that the cell is not run, since it reads these names. */
  passOver(lacking: readonly string[]): void {
    this.note(this.notes.passedOver(lacking));
  }

  private note(bundle: Bundle | undefined): void {
    if (bundle) void this.display(Promise.resolve([bundle]));
  }

  fail(failure: Failure): void {
    if (this.failure) return;
    this.failure = failure;
    this.output('error', { ename: failure.ename, evalue: failure.evalue, traceback: failure.traceback });
  }

  /** Keeps one line under the cell up to date. */
  showProgress(event: ProgressEvent): void {
    if (event.kind === 'warning') {
      this.output('stream', { name: 'stderr', text: `${event.message}\n` });
      return;
    }
    if (this.ended || performance.now() - this.progressAt < PROGRESS_PAUSE_MS) return;
    this.progressAt = performance.now();
    const type = this.progressId === undefined ? 'display_data' : 'update_display_data';
    this.progressId ??= randomUUID();
    const share = event.total ? ` ${percent((event.done ?? 0) / event.total, 0)}` : '';
    const data = { 'text/plain': `${event.message}…${share}` };
    this.publish(type, { data, metadata: {}, transient: { display_id: this.progressId } });
  }

  /** Waits for what is still being shown, then takes the progress line away. */
  async end(): Promise<void> {
    for (let awaited; awaited !== this.displayed;) {
      await (awaited = this.displayed);
      // Node reports a rejection that nobody awaited only after the promises in hand have run.
      await new Promise(setImmediate);
    }
    this.ended = true;
    const outputs = this.outputs.splice(0);
    if (this.progressId === undefined) return;
    // The protocol can't remove one output: clear them all, and send the others again.
    this.publish('clear_output', { wait: false });
    for (const [type, content] of outputs) this.publish(type, content);
  }
}
