import { QUARTILE, type FenceComparison, type FenceEffect } from './questions/fences.js';
import { sumOf } from '../../trips/groups.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { FareRange } from '../../lake/clean/fences.js';
import { SERVICE_NAMES } from '../../tlc/services.js';

/** `Quartiles`, or `1% and 99%` */
export function quantilesName({ quantile }: FenceEffect): string {
  const share = (value: number) => `${Number((value * 100).toFixed(3))}%`;
  return quantile === QUARTILE ? 'Quartiles' : `${share(quantile)} and ${share(1 - quantile)}`;
}

const nameOf = (fence: FenceEffect) => `${quantilesName(fence)}${fence.applied ? ' (used)' : ''}`;

/** Rows, least and greatest fare before clipping and after each pair of fences. */
export function fencesTable(comparisons: readonly FenceComparison[]): TextTable {
  const rows = comparisons.flatMap(({ service, wide, quartile }) => {
    const row = (name: string, range: FareRange, dropped = 0) => ({ service, name, range, dropped });
    return [
      row('No clipping', wide.before),
      ...[wide, quartile].map((fence) => row(nameOf(fence), fence.after, fence.dropped)),
    ];
  });
  return table(rows, {
    ...(comparisons.length > 1 ? { Service: ({ service }) => SERVICE_NAMES[service] } : {}),
    Quantiles: ({ name }) => name,
    Rows: ({ range }) => count(range.rows),
    Dropped: ({ dropped }) => count(dropped),
    'Least fare': ({ range }) => money(range.min),
    'Greatest fare': ({ range }) => money(range.max),
  });
}

export function fenceAnswer(comparisons: readonly FenceComparison[]): Markdown {
  const total = (kind: 'wide' | 'quartile', field: 'dropped' | 'jfkDropped' | 'jfkTrips') =>
    sumOf(comparisons, (comparison) => comparison[kind][field]);
  const [{ wide, quartile }] = comparisons;
  const verb = ({ applied }: FenceEffect) => (applied ? 'drop' : 'would drop');
  const [jfk, jfkDropped] = [total('quartile', 'jfkTrips'), total('quartile', 'jfkDropped')];
  const share = total('quartile', 'dropped') / sumOf(comparisons, (comparison) => comparison.wide.before.rows);
  const one = comparisons.length === 1;
  // A share, since the chapter has a count of the flat fare already, and rate codes give a slightly different one.
  const most = jfkDropped < jfk ? 'nearly every trip' : 'every trip';
  const lost = jfkDropped > 0.99 * jfk ? most : `${percent(jfkDropped / jfk)} of the trips`;
  return joinMarkdown(
    [
      md`The wide fences on fare${one ? `, which end at ${money(wide.high)},` : ''} ${verb(wide)} **${plural(total('wide', 'dropped'), 'trip')}**. `,
      md`${quartile.quantile === QUARTILE ? 'The textbook quartile' : 'The narrow'} fences${one ? `, which end at ${money(quartile.high)},` : ''} ${verb(quartile)} `,
      md`**${count(total('quartile', 'dropped'))}** (${percent(share)} of trips`,
      one && md` and ${percent(quartile.droppedFareShare)} of fare dollars`,
      md`)`,
      jfk > 1 && jfkDropped > 0 && md`, among them ${lost} on the JFK flat rate`,
      md`.`,
    ],
    '',
  );
}
