// Keeping text as text, where Quarto would read more into it.
import { type Notebook, notebookText, type Output, textOf } from '../ipynb.js';
import { roleOf } from '../roles.js';

/** Quarto finds its shortcodes even in escaped settings and in printed text. An unseen joiner breaks them. */
function withoutShortcodes(text: string): string {
  return text.replace(/\{(?=\{[<%])|(?<=[>%]\})(?=\})/g, '$&\u2060');
}

/** Plain text as the Markdown of a setting. A backslash would show in a window's title, so this writes entities. */
export function settingText(text: string): string {
  const marks = /[\\`*_[\]{}|$@~^#&<>"']|([-.])(?=\1)|^[-+(:]|(?<=^\d+)[.)]/g;
  return withoutShortcodes(text).replace(marks, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Text that can't end a Pandoc attribute in single quotes, or be taken for one of Quarto's shortcodes. */
export function attributeText(text: string): string {
  return text.replaceAll("'", '’').replace(/[\\{}\s]+/g, ' ');
}

/** Quarto takes a picture's alt text from its cell's `fig-alt`, so copy each chart's there. */
export function withAltText(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => {
    const alt = (cell.outputs ?? []).map(roleOf).flatMap((role) => (role?.role === 'chart' ? [role.alt] : []));
    return alt.length === 0
      ? cell
      : { ...cell, metadata: { ...cell.metadata, 'fig-alt': attributeText(alt.join(' ')) } };
  });
  return { ...notebook, cells };
}

/** A notebook's file, as Quarto is to read it. */
export function quartoText(notebook: Notebook): string {
  const asText = (output: Output): Output => {
    if (output.output_type === 'stream') return { ...output, text: withoutShortcodes(textOf(output.text)) };
    if (!('data' in output && 'text/plain' in output.data)) return output;
    const lines = withoutShortcodes(textOf(output.data['text/plain'])).split(/(?<=\n)/);
    return { ...output, data: { ...output.data, 'text/plain': lines } };
  };
  const cells = withAltText(notebook).cells.map((cell) => ({ ...cell, outputs: cell.outputs?.map(asText) }));
  return notebookText({ ...notebook, cells });
}
