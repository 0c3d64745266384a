// Records the code of the report's notebooks as taxilab's own. Until then, a changed one counts as a user's: it runs
// alone, every time, with its types checked. Run it after `npm run build`; refresh-notebooks.js does.
import { writeFile } from 'node:fs/promises';
import { packageFile } from '#lib/core/package-files.js';
import { sealOf, SEALS_FILE } from '#lib/notebook/runner/own-notebooks.js';
import { chapterNames, readChapters } from '#lib/notebook/sources.js';

const folder = packageFile('notebooks');
const chapters = await readChapters(folder, await chapterNames(folder));
const seals = Object.fromEntries(chapters.map(({ name, notebook }) => [name, sealOf(notebook)]));
await writeFile(SEALS_FILE, `${JSON.stringify(seals, null, 2)}\n`);
