import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Cell, type Notebook, notebookText, textOf } from '#lib/report/ipynb.js';
import { ROOT, scratchFolder } from './paths.js';

/** The report's own notebooks. */
export const NOTEBOOK_NAMES = readdirSync(join(ROOT, 'notebooks')).flatMap(
  (file) => /^\d.*(?=\.ipynb$)/.exec(file) ?? [],
);

export const IMPORTS = `import { conclude, keyFigures, md, openTrips, optional, show } from '../dist/lib/notebook/index.js';
import { defineChart } from '../dist/lib/charts/define-chart.js';
import { table } from '../dist/lib/charts/table.js';`;

/** Code for a small chart. */
export const CHART = `defineChart(
  { title: 'Fares', alt: 'Two fares rise.' },
  { data: { values: [{ x: 1, y: 2 }, { x: 2, y: 5 }] }, mark: 'line',
    encoding: { x: { field: 'x', type: 'quantitative' }, y: { field: 'y', type: 'quantitative' } } },
)`;

export function prose(source: string): Cell {
  return { cell_type: 'markdown', metadata: {}, source };
}

export function code(source: string, metadata: Cell['metadata'] = {}, outputs: Cell['outputs'] = []): Cell {
  return { cell_type: 'code', execution_count: null, metadata, outputs, source };
}

/** A notebook of cells; a string is a code cell. */
export function notebookOf(...cells: (Cell | string)[]): Notebook {
  const kernelspec = { display_name: 'TypeScript (taxilab)', language: 'typescript', name: 'taxilab', path: '.' };
  const all = cells.map((cell) => (typeof cell === 'string' ? code(cell) : cell));
  return { cells: all, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 };
}

/** A new folder, far from taxilab's own, that holds these notebooks. */
export function notebookFolder(notebooks: Record<string, Notebook>): string {
  const folder = join(scratchFolder(), 'my notebooks');
  mkdirSync(folder);
  for (const [name, notebook] of Object.entries(notebooks)) {
    writeFileSync(join(folder, `${name}.ipynb`), notebookText(notebook));
  }
  return folder;
}

/** The text of a cell's outputs, one string each. */
export function outputTexts({ outputs = [] }: Cell): string[] {
  return outputs.map((output) => {
    if (output.output_type === 'stream') return textOf(output.text);
    if (output.output_type === 'error') return output.evalue;
    return textOf(output.data['text/markdown'] ?? output.data['text/plain']);
  });
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
