// What the kernel says of cells that the trips can't support.
import type { LacksData } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { type Markdown, md } from '../../core/markdown.js';
import { spanDollars } from '../../report/dollars.js';
import type { Bundle } from '../../report/ipynb.js';
import { roleOf } from '../../report/roles.js';

/** By name, since the notebook's copy of taxilab may not be the kernel's. */
export function isLack(error: unknown): error is LacksData {
  return error instanceof Error && error.name === 'LacksData';
}

function noteOf({ text }: Markdown): Bundle {
  return { data: { 'text/markdown': spanDollars(text) }, metadata: { taxilab: { role: 'lacking' } } };
}

/** The notes of one execution of a cell. Cells that follow each other give a reason once. */
export class LackNotes {
  /** The last reason given, and by which cell, unless a result has been shown since. */
  private last: { reason: string; cell: string } | undefined;
  private readonly given = new Set<string>();

  /**
   * @param cell What tells this cell from others, when it is run again.
   * @param attended Whether a person is watching, whom a cell with no output would puzzle.
   * @param before Those of the execution before.
   */
  constructor(
    private readonly cell = '',
    private readonly attended = false,
    before?: LackNotes,
  ) {
    // Running a cell again has cleared what it said.
    if (before?.last?.cell !== cell) this.last = before?.last;
  }

  leftOut({ problem, remedy, message: reason }: LacksData): Bundle | undefined {
    if (this.given.has(reason)) return undefined;
    this.given.add(reason);
    if (this.last?.reason === reason) return this.attended ? noteOf(md`*Left out,* for the same reason.`) : undefined;
    this.last = { reason, cell: this.cell };
    return noteOf(md`*Left out.* ${problem} ${remedy}`);
  }

  passedOver(lacking: readonly string[]): Bundle | undefined {
    return this.attended ? noteOf(md`*Passed over:* there is no data for ${listOf(lacking)}.`) : undefined;
  }

  shown(bundle: Bundle): void {
    if (roleOf(bundle)?.role !== 'lacking' && this.given.size === 0) this.last = undefined;
  }
}
