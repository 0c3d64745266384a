// Runs cells that come as JavaScript, so that a kernel for one of taxilab's own notebooks loads no compiler.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import { redirect } from './imports.js';
import type { StrippedCell } from './messages.js';
import type { RunningCell } from './running-cell.js';
import { type Scope, showValue } from './scope.js';

type Values = Record<string, unknown>;

const requireHere = createRequire(resolve('cell.js'));

export class StrippedScope implements Scope {
  private readonly values = Object.create(null) as Values;
  /** The names that were left unset for lack of data. */
  private readonly lacking = new Set<string>();

  /** @param cells In the order in which they will be asked for. */
  constructor(private readonly cells: StrippedCell[]) {}

  async run(_code: string, cell: RunningCell): Promise<void> {
    const next = this.cells.shift();
    if (!next) throw new Error('This kernel has run all its cells.');
    for (const name of ['stdout', 'stderr'] as const) {
      process[name].write = (text: string | Uint8Array) => {
        cell.output('stream', { name, text: Buffer.from(text).toString() });
        return true;
      };
    }
    const needs = next.reads.filter((name) => this.lacking.has(name) && !(name in this.values));
    for (const name of next.defines) {
      Reflect.deleteProperty(this.values, name);
      this.lacking.add(name);
    }
    try {
      this.load(next);
      if (needs.length > 0) cell.passOver(needs);
      else await this.evaluate(next);
    } catch (error) {
      cell.report(error);
    }
  }

  /** The runner ends the whole kernel instead. */
  interrupt(): void {
    return;
  }

  answer(type: string): object | undefined {
    return type === 'kernel_info_request' ? {} : undefined;
  }

  /** Imports need no data, and later cells may count on them. */
  private load({ imports }: StrippedCell): void {
    for (const { name, from, member } of imports) {
      const loaded = requireHere(redirect(from, process.cwd()) ?? from) as Values;
      this.values[name] = member === undefined ? loaded : loaded[member];
    }
  }

  private async evaluate({ body }: StrippedCell): Promise<void> {
    const code = `(function () { with (this) return (async () => { 'use strict'; ${body}\n})(); })`;
    const last = await (runInThisContext(code) as (this: Values) => Promise<unknown>).call(this.values);
    if (last != null) await showValue(last);
  }
}
