import type { DashboardLink } from './dashboards/write-dashboards.js';
import type { Notebook } from './ipynb.js';
import type { Overview } from './overview.js';
import { type Chapter, chapterOf } from './chapter.js';
import { type Headline, headlinesOf } from './headlines.js';
import { keyFiguresOf } from './stored-notebooks.js';

export const BOOK_TITLE = 'New York taxi trips';

/** All that a renderer needs. */
export interface Book {
  overview: Overview;
  headlines: Headline[];
  /** The executed notebooks by name, in order. */
  notebooks: ReadonlyMap<string, Notebook>;
  chapters: Chapter[];
  dashboards: readonly DashboardLink[];
}

export function bookOf(overview: Overview, notebooks: Book['notebooks'], dashboards: Book['dashboards']): Book {
  const chapters: Chapter[] = [];
  for (const [name, notebook] of notebooks) {
    // A chapter keeps its file's number when others are missing, and no two share one.
    const number = Math.max(parseInt(name), (chapters.at(-1)?.number ?? -1) + 1);
    chapters.push(chapterOf(name, number, notebook));
  }
  const headlines = headlinesOf(overview, (name) => {
    const notebook = notebooks.get(name);
    return notebook ? keyFiguresOf(notebook) : {};
  });
  return { overview, headlines, notebooks, chapters, dashboards };
}
