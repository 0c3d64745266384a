import type { FenceComparison, FenceEffect } from './questions/fences.js';
import { sumOf } from '../../trips/groups.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, listOf, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { FareRange } from '../../lake/clean/fences.js';
import type { Intake } from '../../lake/intake.js';
import { SERVICE_NAMES } from '../../tlc/services.js';

/** The rules that are on, in the order they are tried. */
export function rulesTable({ rules, read, kept }: Intake): TextTable {
  const rows = [
    ...rules.filter(({ on }) => on),
    { about: 'All rejected', reason: '', rows: read - kept },
    { about: 'Kept', reason: '', rows: kept },
  ];
  return table(rows, {
    Rule: (rule) => rule.about,
    Setting: (rule) => rule.reason,
    Rows: (rule) => count(rule.rows),
    Share: (rule) => percent(rule.rows / read, 2),
  });
}

export function rulesNote({ rules }: Intake): Markdown {
  const off = rules
    .filter(({ on }) => !on)
    .map(({ reason, about }) => `${reason} (${about.replace(/^./, (first) => first.toLowerCase())})`);
  return off.length > 0 ? md`Off in this run: ${listOf(off)}.` : md`Every rule is on in this run.`;
}

function nameOf({ quantile, applied }: FenceEffect): string {
  const share = (value: number) => `${Number((value * 100).toFixed(3))}%`;
  const name = quantile === 0.25 ? 'Quartiles' : `${share(quantile)} and ${share(1 - quantile)}`;
  return applied ? `${name} (used)` : name;
}

/** Rows, least and greatest fare before clipping and after each pair of fences. */
export function fencesTable(comparisons: readonly FenceComparison[]): TextTable {
  const rows = comparisons.flatMap(({ service, wide, quartile }) => {
    const row = (name: string, range: FareRange, fence?: FenceEffect) => ({ service, name, range, fence });
    return [
      row('No clipping', wide.before),
      ...[wide, quartile].map((fence) => row(nameOf(fence), fence.after, fence)),
    ];
  });
  return table(rows, {
    ...(comparisons.length > 1 ? { Service: ({ service }) => SERVICE_NAMES[service] } : {}),
    Quantiles: ({ name }) => name,
    'Lower fence': ({ fence }) => money(fence?.low),
    'Upper fence': ({ fence }) => money(fence?.high),
    Rows: ({ range }) => count(range.rows),
    Dropped: ({ fence }) => count(fence?.dropped ?? 0),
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
  const lost = jfk === jfkDropped ? 'every one' : count(jfkDropped);
  return joinMarkdown(
    [
      md`The wide fences on fare ${verb(wide)} **${plural(total('wide', 'dropped'), 'trip')}**. `,
      md`The textbook quartile fences${one ? `, which end at ${money(quartile.high)},` : ''} ${verb(quartile)} `,
      md`**${count(total('quartile', 'dropped'))}** (${percent(share)} of trips`,
      one && md` and ${percent(quartile.droppedFareShare)} of fare dollars`,
      md`)`,
      jfk > 1 && jfkDropped > 0 && md`, among them ${lost} of the ${count(jfk)} trips on the JFK flat rate`,
      md`.`,
    ],
    '',
  );
}
