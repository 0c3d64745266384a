import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFileWhole } from '../../core/files.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Book } from '../book.js';
import { quartoText } from './text.js';
import { writePictures } from './derived.js';
import { type Format, QUARTO_FORMATS, SUPPORT, writeProject } from './project.js';

/** Has Quarto render the book's pages, and puts them in `folder`. */
export function renderWithQuarto(quarto: string, book: Book, folder: string, task: TaskOptions): Promise<void> {
  return render(quarto, book, 'html', task, async (output) => {
    if (!existsSync(join(output, 'index.html'))) throw new Error('It wrote no index.html.');
    await cp(output, folder, { recursive: true });
  });
}

/** The book as one file. */
export function printWithQuarto(quarto: string, book: Book, format: Format, task: TaskOptions): Promise<Uint8Array> {
  return render(quarto, book, format, task, async (output) => {
    const file = (await readdir(output).catch(() => [])).find((name) => name.endsWith(`.${format}`));
    if (file === undefined) throw new Error(`It wrote no .${format} file.`);
    return readFile(join(output, file));
  });
}

/** In a project of its own, so that a failure leaves the workspace as it was. */
async function render<Result>(
  quarto: string,
  book: Book,
  format: Format,
  { signal }: TaskOptions,
  take: (output: string) => Promise<Result>,
): Promise<Result> {
  const project = await mkdtemp(join(tmpdir(), 'taxilab-quarto-'));
  try {
    await writeProject(book, project);
    if (format === 'docx') await writePictures(book, project);
    for (const [name, notebook] of book.notebooks) {
      await writeFileWhole(join(project, 'notebooks', `${name}.ipynb`), quartoText(notebook));
    }
    const settings = { cwd: project, signal, maxBuffer: 2 ** 26, env: { ...process.env, NO_COLOR: '1' } };
    await promisify(execFile)(quarto, ['render', '--to', QUARTO_FORMATS[format], '--no-execute'], settings);
    return await take(join(project, SUPPORT, '_book'));
  } finally {
    await rm(project, { recursive: true, force: true });
  }
}
