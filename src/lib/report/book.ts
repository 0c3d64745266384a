import { isIdle, withoutAbsentSections } from './absent-sections.js';
import { type Chapter, chapterOf } from './chapter.js';
import { type Cover, DEFAULT_COVER } from './cover.js';
import { referenceMender } from './cross-references.js';
import type { DashboardLink } from './dashboards/write-dashboards.js';
import { type Headline, headlinesOf } from './headlines.js';
import type { Notebook } from './ipynb.js';
import type { Overview } from './overview.js';
import { isAppendix, keyFiguresOf } from './stored-notebooks.js';
import { type Summary, summaryOf } from './summary.js';

/** All that a renderer needs. */
export interface Book extends Cover {
  overview: Overview;
  headlines: Headline[];
  summary: Summary;
  /** The notebooks by name, in order, without what a reader has no use for. */
  notebooks: ReadonlyMap<string, Notebook>;
  /** The appendices come last. */
  chapters: Chapter[];
  dashboards: readonly DashboardLink[];
  /** Absent without a pre-trip model. */
  planner?: DashboardLink;
}

export function bookOf(
  overview: Overview,
  executed: Book['notebooks'],
  dashboards: Book['dashboards'],
  cover = DEFAULT_COVER,
): Book {
  const mend = referenceMender(executed);
  const notebooks = new Map([...executed].map(([name, notebook]) => [name, mend(withoutAbsentSections(notebook))]));
  const [chapters, appendices]: Chapter[][] = [[], []];
  for (const [name, notebook] of notebooks) {
    if (isIdle(notebook) && notebooks.size > 1) continue;
    if (isAppendix(notebook)) {
      appendices.push(chapterOf(name, String.fromCharCode('A'.charCodeAt(0) + appendices.length), notebook));
    } else {
      // A chapter keeps its file's number when others are missing, less those that appendices took. No two share one.
      const taken = [...notebooks].filter(([other, own]) => isAppendix(own) && parseInt(other) < parseInt(name)).length;
      const number = Math.max(parseInt(name) - taken, Number(chapters.at(-1)?.number ?? -1) + 1);
      chapters.push(chapterOf(name, String(number), notebook));
    }
  }
  chapters.push(...appendices);
  const headlines = headlinesOf(overview, (name) => {
    const notebook = executed.get(name);
    return notebook ? keyFiguresOf(notebook) : {};
  });
  return { ...cover, overview, headlines, summary: summaryOf(chapters), notebooks, chapters, dashboards };
}
