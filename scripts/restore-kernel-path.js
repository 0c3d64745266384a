// Quarto runs this before it renders. `quarto render --execute` needs `path` in a notebook's kernelspec, and JupyterLab
// drops it at every save. Only that line is added: the rest of the file stays as Jupyter wrote it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

for (const name of readdirSync('notebooks').filter((file) => file.endsWith('.ipynb'))) {
  const file = join('notebooks', name);
  const text = readFileSync(file, 'utf8');
  const mended = text.replace(/^( {2}"kernelspec": \{[^}]*"name": "taxilab")(\r?\n {2}\})/m, '$1,\n   "path": "."$2');
  if (mended !== text) writeFileSync(file, mended);
}
