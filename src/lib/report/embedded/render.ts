import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageFile } from '../../core/package-files.js';
import type { Book } from '../book.js';
import { figuresOf } from '../chapter.js';
import { readReferences } from '../references.js';
import { chapterPage, FIGURES_FOLDER } from './chapter-page.js';
import { REFERENCES_PAGE, STYLESHEET, SUMMARY_PAGE } from './layout.js';
import { pageOf } from './markdown.js';
import { referencesPage } from './references-page.js';
import { summaryPage } from './summary-page.js';

/** Writes the book into a folder as static pages, with no script and no outside request. */
export async function renderEmbedded(book: Book, folder: string): Promise<void> {
  await mkdir(join(folder, FIGURES_FOLDER), { recursive: true });
  for (const sheet of [STYLESHEET, 'colours.css']) await copyFile(packageFile('report', sheet), join(folder, sheet));
  await writeFile(join(folder, SUMMARY_PAGE), summaryPage(book).text);
  await writeFile(join(folder, REFERENCES_PAGE), referencesPage(book, await readReferences()).text);
  for (const chapter of book.chapters) {
    await writeFile(join(folder, pageOf(chapter)), chapterPage(book, chapter).text);
    for (const { file, content } of figuresOf(chapter)) await writeFile(join(folder, FIGURES_FOLDER, file), content);
  }
}
