// Prose may point to a figure, a table or a chapter that these trips, or this run, didn't give.
import { type Cell, type Notebook, textOf } from './ipynb.js';
import { roleOf } from './roles.js';

const MENTION = /(?<![\w\\])@((?:fig|tbl)-[\w-]*\w)/g;
const CODE = /^(```+|~~~+)[^]*?^\1|(`+)[^`]+\2/gm;
const LINK = /\[([^\]]*)\]\((?:\.\/)?(\d[^/()#]*)\.ipynb(?:#[^)]*)?\)/g;
/** In parentheses that are no link's address. */
const ASIDE = /\s*(?<!\])\([^()]*\)/g;
/** Headings, a list's marks and the ends of sentences. Split by it, a text has its sentences at the even places. */
const BETWEEN =
  /(^#+ .*\s*|(?:\n|^) *(?:[-*]|\d+\.) +|\s*\n\n|(?<=[.?!][*”)]*)(?<!\b(?:al|e\.g|i\.e|vs)\.) *(?: |\n(?!\s*\n| *(?:[-*]|\d+\.) )))/m;

/** The labels that a cell gives to something that it shows. */
function labelsOf({ cell_type, metadata, source, outputs = [] }: Cell): string[] {
  if (cell_type === 'markdown') return textOf(source).match(/(?<=\{#)(?:fig|tbl)-[\w-]+/g) ?? [];
  const label = textOf(metadata.label);
  const shown = outputs.some((output) =>
    label.startsWith('tbl-')
      ? roleOf(output)?.role === 'table' || ('data' in output && 'text/html' in output.data)
      : 'data' in output && Object.keys(output.data).some((type) => type.startsWith('image/')),
  );
  return shown ? [label] : [];
}

/**
 * Gives a function that mends a notebook of this book. An aside or a sentence that points to what was left out goes;
 * a label or a chapter that the book never had becomes plain words, so that a slip of the pen loses no prose.
 */
export function referenceMender(notebooks: ReadonlyMap<string, Notebook>): (notebook: Notebook) => Notebook {
  const cells = [...notebooks.values()].flatMap((notebook) => notebook.cells);
  const shown = new Set(cells.flatMap(labelsOf));
  const leftOut = new Set(cells.map(({ metadata }) => textOf(metadata.label)).filter((label) => !shown.has(label)));
  const dangles = (text: string) => [...text.matchAll(MENTION)].some(([, label]) => leftOut.has(label));

  const mendProse = (text: string) =>
    withoutSentences(
      text.replace(ASIDE, (aside) => (dangles(aside) ? '' : aside)),
      dangles,
    )
      .replace(LINK, (link, words: string, name: string) => (notebooks.has(name.replaceAll('%20', ' ')) ? link : words))
      .replace(MENTION, (mention, label: string) =>
        shown.has(label) ? mention : `a ${label.startsWith('fig') ? 'figure' : 'table'} that is not in this report`,
      );
  const mend = (source: unknown) => outsideCode(textOf(source), mendProse);

  const mendCell = (cell: Cell): Cell => {
    if (cell.cell_type === 'markdown') return { ...cell, source: mend(cell.source) };
    const metadata = { ...cell.metadata };
    for (const key of ['fig-cap', 'tbl-cap']) if (key in metadata) metadata[key] = mend(metadata[key]);
    const outputs = cell.outputs?.map((output) =>
      'data' in output && 'text/markdown' in output.data
        ? { ...output, data: { ...output.data, 'text/markdown': mend(output.data['text/markdown']) } }
        : output,
    );
    return { ...cell, metadata, outputs };
  };
  return (notebook) => ({ ...notebook, cells: notebook.cells.map(mendCell) });
}

function withoutSentences(text: string, goes: (sentence: string) => boolean): string {
  const parts = text.split(BETWEEN);
  const kept = parts.map((part, at) => (at % 2 === 0 && goes(part) ? '' : part)).join('');
  // What is left of a list's item may be its mark alone.
  return kept === text ? text : kept.replace(/^ *(?:[-*]|\d+\.) *(?:\n|$)/gm, '').replace(/ +$/gm, '');
}

/** Changes a text while its code, which may hold anything, is out of the way. */
function outsideCode(text: string, change: (prose: string) => string): string {
  const codes: string[] = [];
  const prose = text.replace(CODE, (code) => `\uE000${codes.push(code) - 1}\uE001`);
  return change(prose).replace(/\uE000(\d+)\uE001/g, (mark, at: string) => codes.at(Number(at)) ?? mark);
}
