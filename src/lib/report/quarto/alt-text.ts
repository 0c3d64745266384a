import type { Notebook } from '../ipynb.js';
import { roleOf } from '../roles.js';

/** Text that can't end a Pandoc attribute in single quotes, or be taken for one of Quarto's shortcodes. */
export function attributeText(text: string): string {
  return text.replaceAll("'", '’').replace(/[\\{}\s]+/g, ' ');
}

/** Quarto takes a picture's alt text from its cell's `fig-alt`, so copy each chart's there. */
export function withAltText(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => {
    const roles = (cell.outputs ?? []).map((output) => ('data' in output ? roleOf(output) : undefined));
    const alt = roles.flatMap((role) => (role?.role === 'chart' ? [role.alt] : [])).join(' ');
    return alt === '' ? cell : { ...cell, metadata: { ...cell.metadata, 'fig-alt': attributeText(alt) } };
  });
  return { ...notebook, cells };
}
