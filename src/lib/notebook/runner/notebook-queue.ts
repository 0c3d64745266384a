import { availableParallelism } from 'node:os';
import { packageFile } from '../../core/package-files.js';
import { warn } from '../../core/progress.js';
import { readManifest } from '../../lake/manifest.js';
import { resourcesOf } from '../../lake/options.js';
import { recordStage, type StageTime } from '../../lake/stage-times.js';
import type { Notebook } from '../../report/ipynb.js';
import { fingerprintOf, withKeyFigures } from '../../report/stored-notebooks.js';
import { stepsOf } from '../../trips/steps.js';
import { kernelEnvironment, type RunOptions, runSettingsOf } from '../settings.js';
import { Board } from './board.js';
import { keptRunOf } from './kept-runs.js';
import { Kernels } from './kernels.js';
import type { NotebookFile } from './notebook-run.js';
import { inTurns, nextToStart, type Planned, type Room, threadsFor } from './schedule.js';
import { watchStage } from './stage-load.js';

type Chapter = NotebookFile & Planned;

export interface Finished {
  notebook: Notebook;
  time: StageTime;
}

/** Runs a report's notebooks, side by side where that is safe. Close it whatever happens. */
export class NotebookQueue {
  private readonly waiting: Chapter[];
  private readonly running = new Map<Chapter, Promise<void>>();
  readonly kernels: Kernels;
  /** Those that have had a kernel at work beside theirs. */
  private readonly accompanied = new Set<Chapter>();
  private readonly working = new Set<Chapter>();
  private readonly stop = new AbortController();
  private readonly board: Board;

  constructor(
    chapters: readonly Chapter[],
    private readonly options: RunOptions & { force?: boolean },
  ) {
    this.waiting = inTurns(chapters);
    this.kernels = new Kernels(kernelEnvironment(options));
    this.board = new Board(
      chapters.map(({ name }) => name),
      options,
    );
    this.compileAhead();
  }

  /** Gives the notebooks by name. The first failure stops the others, and is thrown. */
  async run(): Promise<Map<string, Finished>> {
    const finished = new Map<string, Finished>();
    const start = async (chapter: Chapter) => {
      finished.set(chapter.name, await this.finish(chapter));
      this.running.delete(chapter);
    };
    while (this.waiting.length + this.running.size > 0) {
      const room = await this.room();
      this.options.signal?.throwIfAborted();
      for (let next; (next = nextToStart(this.waiting, [...this.running.keys()], room));) {
        this.waiting.splice(this.waiting.indexOf(next), 1);
        const ending = start(next);
        // It may fail while nothing waits for it, and is then heard in the next race.
        ending.catch(() => undefined);
        this.running.set(next, ending);
      }
      this.shareThreads();
      if (this.running.size > 0) await Promise.race(this.running.values());
    }
    return finished;
  }

  async close(): Promise<void> {
    this.stop.abort();
    await Promise.allSettled(this.running.values());
    await this.kernels.close();
  }

  /** Each kernel's SQL has all the threads, so where those are to leave cores free, chapters take turns. So they do on Spark. */
  private async room(): Promise<Room> {
    const { threads, memoryBytes } = resourcesOf(this.options);
    const cores = availableParallelism();
    const trips = (await readManifest(runSettingsOf(this.options).out))?.intake.kept ?? 0;
    return { lanes: threads < cores || this.options.engine === 'spark' ? 1 : cores, memoryBytes, trips };
  }

  /** The kernel of a user's next notebook starts, and compiles its cells, while earlier work goes on. */
  private compileAhead(): void {
    const next = this.waiting.find(({ isOwn }) => !isOwn);
    if (next) this.kernels.prepare(next);
  }

  private async finish(chapter: Chapter): Promise<Finished> {
    const { name, isOwn, folder } = chapter;
    // Copies in a user's folder may import another taxilab.
    const mayKeep = isOwn && folder === packageFile('notebooks');
    const kept = mayKeep ? await keptRunOf(chapter, runSettingsOf(this.options)) : undefined;
    const last = this.options.force ? undefined : await kept?.recall();
    if (last) {
      for (const warning of last.warnings) warn(this.options, warning);
      this.board.update(name, { state: 'unchanged', message: `${name} is unchanged` });
      const time = { stage: name, seconds: 0, peakBytes: null, unchanged: true };
      return { notebook: withKeyFigures(last.notebook, last.figures), time };
    }
    const endStage = watchStage(this.options, this.kernels.cpuSeconds);
    const executed = await this.execute(chapter);
    const isBusy = endStage(this.working.size === 0);
    const { notebook, figures, seconds, peakBytes, cpuSeconds } = executed;
    const time = { stage: name, seconds, peakBytes, cpuSeconds, sideBySide: this.accompanied.has(chapter) };
    const fingerprint = stepsOf(this.options).length > 0 ? undefined : fingerprintOf(notebook);
    if (fingerprint !== undefined) await recordStage(runSettingsOf(this.options).out, { ...time, fingerprint }, isBusy);
    await kept?.keep(executed);
    this.board.update(name, { state: 'done', message: `${name} is done`, seconds });
    return { notebook: withKeyFigures(notebook, figures), time };
  }

  private execute(chapter: Chapter) {
    const { name } = chapter;
    const signal = AbortSignal.any([this.stop.signal, this.options.signal ?? this.stop.signal]);
    signal.throwIfAborted();
    this.working.add(chapter);
    if (this.working.size > 1) for (const each of this.working) this.accompanied.add(each);
    const executed = this.kernels.execute(chapter, {
      signal,
      onProgress: (event) => {
        if (event.kind === 'step') this.board.update(name, { state: 'running', message: event.message }, event);
        else this.options.onProgress?.(event);
      },
      onCell: (done, total) => {
        this.board.update(name, { done, total, message: `Running ${name}` }, { done, total });
      },
    });
    this.compileAhead();
    this.shareThreads();
    return executed.finally(() => this.working.delete(chapter));
  }

  private shareThreads(): void {
    const { threads } = resourcesOf(this.options);
    const running = [...new Set([...this.running.keys(), ...this.working])];
    for (const chapter of this.working) {
      // A user's cell may ask for more threads than the report has.
      if (chapter.isOwn) this.kernels.limitThreads(chapter, threadsFor(chapter, running, threads));
    }
  }
}
