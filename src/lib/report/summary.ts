// What the summary page says, for both renderers: the findings that open it, and then a line from each chapter.
import { type Chapter, conclusionsOf, type Figure, figuresOf } from './chapter.js';

/** The opening has `least` findings if it can, and up to `most` where the further ones reach `interestOfMore`. */
const OPENING = { least: 5, most: 7, interestOfMore: 0.5, fromOneChapter: 2 };

export interface Lead {
  chapter: Chapter;
  /** Plain text. */
  headline: string;
  markdown: string;
  figure?: Figure;
}

export interface Digest {
  chapter: Chapter;
  /** Markdown: the first plain conclusion, or why the chapter has none. */
  line?: string;
  /** Its other conclusions, to be folded away, in a book whose chapters offer no findings. */
  more: string[];
  /** Those tagged `summary`, of a chapter that offers no findings. */
  figures: Figure[];
}

export interface Summary {
  opening: Lead[];
  /** The heading over the digests. */
  rest: string;
  digests: Digest[];
}

const offers = (chapter: Chapter) => conclusionsOf(chapter).some(({ offer }) => offer);

export function summaryOf(chapters: readonly Chapter[]): Summary {
  const opening = openingOf(chapters.filter(({ appendix }) => !appendix));
  const digests = chapters.map((chapter): Digest => {
    if (chapter.appendix) return { chapter, more: [], figures: [] };
    const conclusions = conclusionsOf(chapter);
    const plain = conclusions.flatMap(({ markdown, offer }) => (offer ? [] : [markdown]));
    const lacking = chapter.blocks.flatMap((block) => (block.kind === 'lacking' ? [block.markdown] : []));
    return {
      chapter,
      line: (conclusions.length > 0 ? plain : lacking).at(0),
      more: chapters.some(offers) ? [] : plain.slice(1),
      figures: offers(chapter) ? [] : figuresOf(chapter).filter(({ tagged }) => tagged),
    };
  });
  return { opening, rest: opening.length > 0 ? 'How it was found' : 'The chapters', digests };
}

/** Every figure on the summary page. */
export function figuresOnSummary({ opening, digests }: Summary): Figure[] {
  return [...opening.flatMap(({ figure }) => figure ?? []), ...digests.flatMap(({ figures }) => figures)];
}

function openingOf(chapters: readonly Chapter[]): Lead[] {
  const offered = chapters.flatMap((chapter) =>
    conclusionsOf(chapter).flatMap(({ markdown, offer }) => (offer ? [{ chapter, markdown, ...offer }] : [])),
  );
  const opening: Lead[] = [];
  // The sort is stable, so a tie goes to the earlier.
  for (const { chapter, headline, markdown, interest, figure: label } of offered.sort(
    (a, b) => b.interest - a.interest,
  )) {
    const room = interest >= OPENING.interestOfMore ? OPENING.most : OPENING.least;
    if (interest <= 0 || opening.length >= room) break;
    if (opening.filter((lead) => lead.chapter === chapter).length >= OPENING.fromOneChapter) continue;
    const figure = figuresOf(chapter).find(({ id }) => id === label);
    opening.push({
      chapter,
      headline,
      markdown,
      figure: opening.some((lead) => lead.figure === figure) ? undefined : figure,
    });
  }
  return opening;
}
