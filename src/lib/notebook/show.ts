import { LacksData } from '../core/errors.js';
import { offerOf } from '../core/finding.js';
import { type Markdown, md } from '../core/markdown.js';
import type { KeyFigures } from '../report/roles.js';
import { bundleOf, markdownBundle, type Shown } from './bundles.js';
import { host } from './host.js';

/** A part of a list that is left out when it is `undefined` or `false`, as in `found && chartOf(found)`. */
type Maybe<Item> = Item | undefined | false;

function present<Item extends Shown>(items: Maybe<Item>[]): Item[] {
  return items.flatMap((item) => (!item || (item.kind === 'markdown' && item.text === '') ? [] : [item]));
}

/** Shows charts, tables and text under the cell, in order. */
export function show(...items: Maybe<Shown>[]): Promise<void> {
  return host().display(Promise.all(present(items).map(bundleOf)));
}

/** Shows findings, each a sentence or two that stand alone, and puts them on the report's summary page. */
export function conclude(...findings: Maybe<Markdown>[]): Promise<void> {
  const bundles = present(findings).map((each) => markdownBundle(each.text, { role: 'finding', ...offerOf(each) }));
  return host().display(Promise.resolve(bundles));
}

/** The result of an analysis; or, where the trips can't support it, one line that says so, and `undefined`. */
export async function optional<Result>(
  analysis: Promise<Result> | (() => Result),
): Promise<Awaited<Result> | undefined> {
  try {
    return await (typeof analysis === 'function' ? analysis() : analysis);
  } catch (error) {
    if (!(error instanceof LacksData)) throw error;
    const line = md`*Left out.* ${error.problem} ${error.remedy}`;
    await host().display(Promise.resolve([markdownBundle(line.text, { role: 'lacking' })]));
    return undefined;
  }
}

/** Records numbers for `results/key-figures.json` and the regression suite. Nothing is shown. */
export function keyFigures(figures: Record<string, number | null | undefined>): Promise<void> {
  const known: KeyFigures = {};
  // The last digits of a sum depend on the order of its terms, and would change a stored notebook at every run.
  for (const [name, value] of Object.entries(figures))
    known[name] = value == null ? null : Number(value.toPrecision(11));
  host().record(known);
  return Promise.resolve();
}
