// A notebook explains each analysis before it runs it. The report drops the explanation of one that had no data.
import { type Cell, type Notebook, type Output, textOf } from './ipynb.js';
import { roleOf } from './roles.js';
import { isOptional } from './stored-notebooks.js';

/** A fenced block, in which `#` starts no heading, or a heading's marks. */
const FENCE_OR_HEADING = /^(```+|~~~+)[^]*?^\1|^#{1,6}(?= )/gm;
const HEADING = /^\s*(#{1,6}) +(.*?)(?: +\{[^}]*\})? *$/my;
/** The kernel's other notes give no reason, and are for someone who watches the cells run. */
const REASON = /^\*Left out\.\*/;
/** How a statement starts that gives a cell no last value to show. */
const SILENT = /^(?:import|export|const|let|var|type|interface|function|async|for|(?:await )?keyFigures)\b/;

const isLacking = (output: Output) => roleOf(output)?.role === 'lacking';
const isData = (output: Output) => roleOf(output)?.role === 'data';
const isResult = (output: Output) =>
  !isLacking(output) && !isData(output) && !('name' in output && output.name === 'stderr');
const outputsOf = (cells: readonly Cell[]) => cells.flatMap(({ outputs = [] }) => outputs);
const markdownOf = (output: Output) => ('data' in output ? textOf(output.data['text/markdown']) : '');

/** Without the sections in which all was left out or passed over. A reason is given once, in one line. */
export function withoutAbsentSections(notebook: Notebook): Notebook {
  const cells = notebook.cells.flatMap(splitAtHeadings);
  const kept: Cell[] = [];
  const given = new Set<string>();
  const isNewReason = (output: Output) => {
    const text = markdownOf(output);
    return isLacking(output) && REASON.test(text) && !given.has(text) && Boolean(given.add(text));
  };
  for (let at = 0; at < cells.length;) {
    const heading = headingOf(cells[at]);
    const section = heading ? sectionAt(cells, at, heading.level) : [];
    if (heading && isAbsent(section, cells.slice(0, at))) {
      // A chapter keeps its place in the book.
      const isChapter = heading.level === 1;
      if (isChapter) kept.push({ ...cells[at], source: `# ${heading.text}` });
      const reason = outputsOf(section).find(isNewReason);
      const lines = outputsOf(section).filter(isData);
      if (reason && (isChapter || !isOptional(notebook))) lines.push(isChapter ? reason : naming(reason, heading.text));
      if (lines.length > 0) kept.push({ cell_type: 'code', metadata: { echo: false }, source: '', outputs: lines });
      at += section.length;
    } else {
      const cell = cells[at++];
      const outputs = cell.outputs?.filter((output) => !isLacking(output) || isNewReason(output));
      kept.push(outputs ? { ...cell, outputs } : cell);
    }
  }
  return { ...notebook, cells: kept };
}

/** True of an optional notebook that had nothing to show. */
export function isIdle(notebook: Notebook): boolean {
  return isOptional(notebook) && !outputsOf(notebook.cells).some(isResult);
}

function splitAtHeadings(cell: Cell): Cell[] {
  if (cell.cell_type !== 'markdown') return [cell];
  const source = textOf(cell.source);
  const headings = [...source.matchAll(FENCE_OR_HEADING)].filter(([text]) => text.startsWith('#'));
  const starts = [...new Set([0, ...headings.map(({ index }) => index)])];
  return starts.map((start, at) => ({ ...cell, source: source.slice(start, starts.at(at + 1)) }));
}

function headingOf({ cell_type, source }: Cell): { level: number; text: string } | undefined {
  const found = cell_type === 'markdown' && new RegExp(HEADING).exec(textOf(source));
  return found ? { level: found[1].length, text: found[2] } : undefined;
}

function sectionAt(cells: readonly Cell[], start: number, level: number): Cell[] {
  const end = cells.findIndex((cell, at) => at > start && (headingOf(cell)?.level ?? Infinity) <= level);
  return cells.slice(start, end < 0 ? undefined : end);
}

function isAbsent(section: readonly Cell[], before: readonly Cell[]): boolean {
  if (outputsOf(section).some(isResult)) return false;
  // A cell that was passed over has no output, but neither has one that only sets a name or records key figures.
  return outputsOf(section).some(isLacking) || (outputsOf(before).some(isLacking) && section.some(meansToShow));
}

function meansToShow({ cell_type, metadata, source }: Cell): boolean {
  if (cell_type !== 'code') return false;
  const lastStatement = textOf(source).match(/^\w.*/gm)?.at(-1);
  const hasValue = lastStatement !== undefined && !SILENT.test(lastStatement);
  return 'label' in metadata || hasValue || /\b(?:show|conclude)\(/.test(textOf(source));
}

function naming(reason: Output, heading: string): Output {
  const text = markdownOf(reason).replace(REASON, () => `*Left out:* “${heading}”.`);
  return { output_type: 'display_data', data: { 'text/markdown': text }, metadata: { taxilab: roleOf(reason) } };
}
