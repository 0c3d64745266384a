// Personas in a few lines and a table, for a cell or a terminal.

import { count, decimal, listOf, percent, plural } from '../core/format.js';
import { joinMarkdown, md, type Markdown } from '../core/markdown.js';
import type { Personas } from '../models/personas/own/find.js';
import { table, type TextTable } from './table.js';

/** A share that rounds to neither all nor none unless it is. */
const roughly = (share: number) => (share > 0.99 && share < 1 ? 'over 99%' : percent(share, 0));

export function personaSummary(found: Personas): (Markdown | TextTable)[] {
  const { features, personas, leftOut, squaredSilhouette, warnings } = found;
  return [
    table(personas, {
      Persona: ({ name }) => name,
      Trips: ({ trips }) => count(trips),
      Share: ({ share }) => percent(share),
      'Why the name': ({ traits }) =>
        traits.map(({ trait, share }) => `${roughly(share)} ${trait}`).join('; ') || 'Nothing sets most of them apart',
    }),
    joinMarkdown([
      md`${plural(personas.length, 'persona')} by ${listOf(features)}.`,
      squaredSilhouette !== null && md`Their squared silhouette is ${decimal(squaredSilhouette, 2)}.`,
      leftOut > 0 &&
        md`A feature is unknown for ${plural(leftOut, 'trip')}, which ${leftOut === 1 ? 'has' : 'have'} none.`,
      ...warnings.map((warning) => md`${warning}`),
    ]),
  ];
}
