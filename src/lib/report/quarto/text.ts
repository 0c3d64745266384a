// Keeping text as text, where Quarto would read more into it.
import type { Notebook } from '../ipynb.js';
import { roleOf } from '../roles.js';

/** Markdown for a setting. There Quarto finds shortcodes even once they are escaped, so an unseen joiner breaks them. */
export function settingText(markdown: string): string {
  return markdown.replace(/\\\{(?=\\\{)/g, '$&\u2060');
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
