// What each kind of value is shown as.
import type { Chart } from '../charts/chart.js';
import { preview } from '../charts/data-table.js';
import { isChart, isVegaLite, ownChart } from '../charts/own-chart.js';
import type { TextTable } from '../charts/table.js';
import { isPlainObject, readTable, type Tabular, tabularOf } from '../charts/tabular.js';
import { InputError } from '../core/errors.js';
import { type Markdown, md } from '../core/markdown.js';

/** What a cell or a terminal can put out. `lines` is text whose layout is kept. */
export type Shown = Chart | TextTable | Markdown | { kind: 'lines'; text: string };

type Parts = Shown[] | Promise<Shown[]>;

function isFinished(value: unknown): value is Chart | TextTable | Markdown {
  if (!isPlainObject(value)) return false;
  if (value.kind === 'markdown') return typeof value.text === 'string';
  return value.kind === 'table' ? Array.isArray(value.rows) && Array.isArray(value.columns) : isChart(value);
}

function textParts(text: string): Shown[] {
  // Markdown would join lines, and take a leading dash or number for a list.
  return [/\n|^\s*([-+=]|\d+[.)])(\s|-|$)/.test(text) ? { kind: 'lines', text } : md`${text}`];
}

function tableParts(data: Tabular): Shown[] {
  const { table, note } = preview(data);
  return [...(table ? [table] : []), ...(note === undefined ? [] : [md`${note}`])];
}

/** How to show a value that shows itself, and `undefined` for any other. Nothing is computed until it is called. */
export function showerOf(value: unknown): (() => Parts) | undefined {
  if (typeof value === 'string') return () => textParts(value);
  if (isFinished(value)) return () => [value];
  if (isVegaLite(value)) return () => [ownChart(value)];
  if (Array.isArray(value)) {
    if (value.length === 0) return undefined;
    if (value.every((item) => typeof item === 'object' && showerOf(item))) return () => partsOf(value);
  }
  const table = tabularOf(value);
  return table && (() => tableParts(table));
}

/** Values that a kernel prints exactly when they end a cell, but that `show` is asked to set for a reader. */
function otherParts(value: unknown): Shown[] {
  if (value == null || value === false) return [];
  if (typeof value === 'number' || typeof value === 'bigint') return [md`${Number(value)}`];
  if (value === true) return [md`true`];
  if (isPlainObject(value)) return tableParts(readTable('show', [value]));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return tableParts(
      readTable(
        'show',
        Array.from(value as ArrayLike<unknown>, (item) => ({ value: item })),
      ),
    );
  }
  throw new InputError(
    `show() can't show ${typeof value === 'function' ? 'a function' : 'this value'}.`,
    'It takes tables, charts, selections, models, text and numbers. Print anything else with console.log().',
  );
}

/** The outputs of some values, or of promises of them, in order. */
export async function partsOf(values: readonly unknown[]): Promise<Shown[]> {
  const parts: Shown[] = [];
  for (const value of await Promise.all(values)) parts.push(...(await (showerOf(value)?.() ?? otherParts(value))));
  return parts.filter((part) => part.kind !== 'markdown' || part.text !== '');
}
