import type { Part, TaskOptions } from '../../core/progress.js';

/** Keeps track of how far each chapter has come, and adds that to every step that it reports. */
export class Board {
  private readonly parts: Part[];

  constructor(
    names: readonly string[],
    private readonly task: TaskOptions,
  ) {
    this.parts = names.map((name) => ({ name, state: 'waiting' }));
  }

  /** Changes a chapter's line. With no message, its last one stands. */
  update(name: string, change: Partial<Part>, step: { done?: number; total?: number } = {}): void {
    const at = this.parts.findIndex((part) => part.name === name);
    const { message = `Running ${name}` } = (this.parts[at] = { ...this.parts[at], ...change });
    this.task.onProgress?.({ kind: 'step', ...step, message, parts: [...this.parts] });
  }
}
