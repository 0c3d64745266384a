import { listOf, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { PersonaGaps } from './studies/gaps.js';

const PLAIN_TITLE = 'Fare against distance, by persona';

/** Whether the personas are bands of one cloud or separate groups: as a chart's title, and in full. */
export function gapsAnswer({ borders, byDistance }: PersonaGaps): Markdown & { title: string } {
  const [joined, gaps, unclear] = ['joined', 'gap', 'unclear'].map((wanted) =>
    borders.flatMap(({ names, verdict }) => (verdict === wanted ? `the ${names.join(' and the ').toLowerCase()}` : [])),
  );
  const between = (pairs: string[]) => listOf(pairs.map((pair) => `between ${pair}`));
  const personas = `The ${borders.length + 1} personas by length`;
  const alone = md`Distance alone gives ${percent(byDistance, 0)} of trips their persona.`;
  const answer = (title: string, ...parts: (Markdown | false)[]) => ({ ...joinMarkdown(parts), title });
  if (borders.length === 0) return answer(PLAIN_TITLE, md`With one persona, there is nothing to part.`);
  if (joined.length === borders.length) {
    return answer(
      'The personas are bands of one cloud',
      md`${personas} are **bands of one cloud**, not separate kinds: trips run on from each into the next with no clear gap.`,
      alone,
    );
  }
  if (gaps.length === borders.length) {
    return answer(
      'The personas are separate groups',
      md`${personas} are **separate groups**: trips thin out between each and the next.`,
      alone,
    );
  }
  if (unclear.length === borders.length) {
    return answer(PLAIN_TITLE, md`There are too few trips to tell whether the personas by length are separate groups.`);
  }
  return answer(
    joined.length > 0 ? 'Some personas are only bands of one cloud' : PLAIN_TITLE,
    joined.length > 0 && md`${personas} are **partly bands of one cloud**: there is no clear gap ${between(joined)}.`,
    gaps.length > 0 && md`Trips thin out ${between(gaps)}.`,
    unclear.length > 0 && md`There are too few trips to tell whether a gap lies ${between(unclear)}.`,
    alone,
  );
}
