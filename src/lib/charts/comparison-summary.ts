// A comparison in a few lines and a table, for a cell or a terminal.

import { dateInWords } from '../core/days.js';
import { count, percentChange, plural, shortened } from '../core/format.js';
import { joinMarkdown, type Markdown, md } from '../core/markdown.js';
import type { Comparison } from '../models/compare/compare.js';
import { type Baseline, type Change, isClearChange } from '../models/compare/contrasts.js';
import { describeColumn } from '../trips/measures.js';
import { table, type TextTable } from './table.js';

export const BASELINE_WORDS: Record<Baseline, string> = {
  'year earlier': 'the same weeks a year earlier',
  'same weekday': 'the same weekdays before the date',
  'all days': 'all days before the date',
};

/** `−2.0% to +4.0%` */
export const intervalOf = ({ low, high }: Change) => `${percentChange(low)} to ${percentChange(high)}`;

/** `+5.2%`, or `no clear difference`. */
export const changeInWords = (change: Change) =>
  isClearChange(change) ? percentChange(change.effect) : 'no clear difference';

export function measureName({ measure }: Comparison): string {
  return /^\w+$/.test(measure) ? describeColumn(measure).label : shortened(measure.replace(/\s+/g, ' '), 50);
}

/** The answer, whether to trust it, and how it was found. */
export function comparisonText(found: Comparison): Markdown[] {
  const { at, effect, changes, days, rows, matchedOn, trusted, reason, baseline, synthetic } = found;
  const unit = found.table !== null ? 'row' : synthetic ? 'synthetic trip' : 'trip';
  const estimate = isClearChange(found) ? '95% interval' : `${percentChange(effect)}, 95% interval`;
  return [
    md`${measureName(found)} from ${dateInWords(at)}: **${changeInWords(found)}** (${estimate} ${intervalOf(found)}).`,
    md`**${trusted ? 'It passes its checks.' : 'This estimate can’t be trusted.'}** ${reason}`,
    joinMarkdown([
      md`It sets ${plural(days.after, 'day')} against ${BASELINE_WORDS[baseline]}${matchedOn === null ? '' : `, and each trip against others of its ${matchedOn}`}.`,
      matchedOn === 'hour' && md`Routes have too few trips to match, so a shift in their mix would move it.`,
      changes.control === null
        ? md`There is no control, so all else that changed is in the estimate.`
        : md`The treated group changed by ${percentChange(changes.treated)} and the control by ${percentChange(changes.control)}: what the change did to both is missed.`,
      md`It read ${plural(rows.used, unit)}.`,
      rows.inBoth > 0 && md`${count(rows.inBoth)} met both conditions, and count as treated.`,
      rows.leftOut > 0 && md`It left out ${count(rows.leftOut)} with no date, no measure or nothing like them before.`,
      days.leftOut > 0 && md`It left out ${plural(days.leftOut, 'day')} with a hole in a group, or with no like day.`,
    ]),
  ];
}

/** The placebos and the trend, if there was the history for any. */
export function checksTable({ placebos, trend }: Comparison): TextTable | undefined {
  const checks = [
    ...placebos.map((placebo) => ({ ...placebo, name: `Placebo at ${dateInWords(placebo.at)}` })),
    ...(trend ? [{ ...trend, name: 'The earlier trend, carried on' }] : []),
  ];
  if (checks.length === 0) return undefined;
  return table(checks, {
    Check: ({ name }) => name,
    Finds: ({ effect }) => percentChange(effect),
    Interval: intervalOf,
    Verdict: ({ failed, reason }) => `${failed ? 'Fails' : 'Passes'}: ${reason}`,
  });
}
