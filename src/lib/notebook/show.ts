import { LacksData } from '../core/errors.js';
import { offerOf } from '../core/finding.js';
import { type Markdown, md } from '../core/markdown.js';
import type { KeyFigures, Role } from '../report/roles.js';
import { bundleOf, markdownBundle } from './bundles.js';
import { host, inKernel } from './host.js';
import { print } from './printed.js';
import { partsOf, showerOf } from './shown.js';

/** Whether a value shows itself when it ends a cell. A number doesn't, as the kernel prints all of its digits. */
export function canShow(value: unknown): boolean {
  return showerOf(value) !== undefined;
}

/**
 * Shows tables, charts, selections, models, text and numbers, or promises of them, in order. A script prints them.
 * `undefined` and `false` are left out, as in `found && chartOf(found)`.
 */
export function show(...items: unknown[]): Promise<void> {
  const parts = partsOf(items);
  return inKernel() ? host().display(parts.then((ready) => Promise.all(ready.map(bundleOf)))) : print(parts);
}

function say(lines: Markdown[], roleOf: (line: Markdown) => Role): Promise<void> {
  if (!inKernel()) return print(Promise.resolve(lines));
  return host().display(Promise.resolve(lines.map((line) => markdownBundle(line.text, roleOf(line)))));
}

/** Shows findings, each a sentence or two that stand alone, and puts them on the report's summary page. */
export function conclude(...findings: (Markdown | string | undefined | false)[]): Promise<void> {
  const lines = findings.flatMap((each) => (typeof each === 'string' ? md`${each}` : each || []));
  return say(
    lines.filter(({ text }) => text !== ''),
    (line) => ({ role: 'finding', ...offerOf(line) }),
  );
}

/**
 * The result of an analysis; or, where the trips can't support it, one line that says so, and `undefined`.
 * @deprecated Await the analysis itself: the kernel says the same line, and passes over the cells that depend on it.
 */
export async function optional<Result>(
  analysis: Promise<Result> | (() => Result),
): Promise<Awaited<Result> | undefined> {
  try {
    return await (typeof analysis === 'function' ? analysis() : analysis);
  } catch (error) {
    if (!(error instanceof LacksData)) throw error;
    await say([md`*Left out.* ${error.problem} ${error.remedy}`], () => ({ role: 'lacking' }));
    return undefined;
  }
}

/** Records numbers for `results/key-figures.json` and the regression suite. Nothing is shown; a script records nothing. */
export function keyFigures(figures: Record<string, number | null | undefined>): Promise<void> {
  const known: KeyFigures = {};
  // The last digits of a sum depend on the order of its terms, and would change a stored notebook at every run.
  for (const [name, value] of Object.entries(figures))
    known[name] = value == null ? null : Number(value.toPrecision(11));
  if (inKernel()) host().record(known);
  return Promise.resolve();
}
