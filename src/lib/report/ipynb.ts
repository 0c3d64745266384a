// The parts of Jupyter's notebook format (nbformat 4) that taxilab reads and writes.
import { readFile } from 'node:fs/promises';
import { InputError, messageOf } from '../core/errors.js';

/** Jupyter stores text whole or as a list of lines. */
export type Lines = string | string[];

/** One thing in several formats, by MIME type. A front end draws the richest that it can. */
export interface Bundle {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

export interface ErrorContent {
  ename: string;
  evalue: string;
  traceback: string[];
}

export type Output =
  | ({ output_type: 'display_data' | 'execute_result' } & Bundle)
  | { output_type: 'stream'; name: string; text: Lines }
  | ({ output_type: 'error' } & ErrorContent);

export interface Cell {
  cell_type: 'markdown' | 'code' | 'raw';
  source: Lines;
  metadata: Record<string, unknown>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  metadata: Record<string, unknown>;
  nbformat: number;
  nbformat_minor: number;
}

/** The text of a source or an output; empty where there is none. */
export function textOf(lines: unknown): string {
  if (Array.isArray(lines)) return lines.join('');
  return typeof lines === 'string' ? lines : '';
}

/** The sources of a notebook's code cells. */
export function sourcesOf({ cells }: Notebook): string[] {
  return cells.filter((cell) => cell.cell_type === 'code').map((cell) => textOf(cell.source));
}

function isNotebook(value: unknown): value is Notebook {
  const { nbformat, cells, metadata } = (value ?? {}) as Partial<Notebook>;
  const isCell = (cell: Partial<Cell> | null) => cell?.cell_type !== undefined && cell.metadata != null;
  return nbformat === 4 && metadata != null && Array.isArray(cells) && cells.every(isCell);
}

export async function readNotebook(path: string): Promise<Notebook> {
  const remedy = 'Save it again from JupyterLab, or move it out of the folder.';
  let value: unknown;
  try {
    value = JSON.parse(await readFile(path, 'utf8'));
  } catch (error) {
    throw new InputError(`${path} can't be read as a notebook: ${messageOf(error)}.`, remedy, { cause: error });
  }
  if (!isNotebook(value)) throw new InputError(`${path} is not a notebook in Jupyter's format 4.`, remedy);
  return value;
}

/** The file's text, laid out as Jupyter does. Quarto needs sources and a stream's text as lists of lines. */
export function notebookText(notebook: Notebook): string {
  const linesOf = (text: unknown) => textOf(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
  const inLines = (key: string, value: unknown) => {
    if (key === 'text/markdown') return linesOf(value);
    const output = value as Output | null;
    return output?.output_type === 'stream' ? { ...output, text: linesOf(output.text) } : value;
  };
  const cells = notebook.cells.map((cell) => ({ ...cell, source: linesOf(cell.source) }));
  // Only a chart's specification nests this deep, and with a line for each value it would be mostly indentation.
  return `${JSON.stringify({ ...notebook, cells }, inLines, 1).replace(/\n {8,}/g, '')}\n`;
}
