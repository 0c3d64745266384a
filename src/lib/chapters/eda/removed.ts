import { table, type TextTable } from '../../charts/table.js';
import { finding } from '../../core/finding.js';
import { count, decimal, inSentence, listOf, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Intake } from '../../lake/intake.js';
import { codeName, VENDORS } from '../../tlc/codes.js';
import { SERVICE_KINDS } from '../../tlc/services.js';
import { byService, groupsOf, ranked, sumOf } from '../../trips/groups.js';
import { inMiles } from '../../trips/measures.js';
import { isClear } from '../../trips/resample.js';
import type { BoroughLoss, Removed, RemovedCount } from './questions/removed.js';
import { placeName } from './words.js';

const rowsIn = (counts: readonly RemovedCount[]) => sumOf(counts, ({ rows }) => rows);
const paidIn = (counts: readonly RemovedCount[]) => sumOf(counts, ({ paid }) => paid);

/**
 * The rules that are on, in the order they are tried.
 * @param removed With it the counts are a selection's own, and say how many rows were paid trips.
 */
export function rulesTable({ rules, read, kept }: Intake, removed?: Removed): TextTable {
  const counted = (rows: number, test: (reason: string | null) => boolean) => {
    const own = removed?.counts.filter(({ reason }) => test(reason));
    return own ? { rows: rowsIn(own), paid: paidIn(own) } : { rows, paid: 0 };
  };
  const rows = [
    ...rules.filter(({ on }) => on).map((rule) => ({ ...rule, ...counted(rule.rows, (each) => each === rule.reason) })),
    { about: 'All rejected', reason: '', ...counted(read - kept, (reason) => reason !== null) },
  ];
  const all = counted(read, () => true).rows;
  return table(rows, {
    Rule: (rule) => inMiles(rule.about),
    Setting: (rule) => rule.reason,
    Rows: (rule) => count(rule.rows),
    Share: (rule) => percent(rule.rows / all, 2),
    ...(removed && { 'Paid trips': (rule) => count(rule.paid) }),
  });
}

export function rulesNote({ rules }: Intake): Markdown {
  const off = rules.filter(({ on }) => !on).map(({ reason, about }) => `${reason} (${inSentence(about)})`);
  return off.length > 0 ? md`Off in this run: ${listOf(off)}.` : md`Every rule is on in this run.`;
}

/** `Cleaning removes 27.4% of pickups in the Bronx, and 2.5% in Manhattan`, if the gap is clear. */
export function unevenHeadline({ gap, counts }: Removed): string | undefined {
  if (!gap || !isClear(gap.difference)) return undefined;
  const { worst, busiest } = gap;
  const [most, usual] = [worst, busiest].map(({ share }) => percent(share));
  const pickups = byService(counts).length > 1 ? `${SERVICE_KINDS[worst.service]} pickups` : 'pickups';
  return `Cleaning removes ${most} of ${pickups} in ${placeName(worst.borough)}, and ${usual} in ${placeName(busiest.borough)}`;
}

/** How much cleaning removes, and whether it falls on one borough. */
export function removedAnswer(removed: Removed): Markdown {
  const { counts, gap } = removed;
  const lost = counts.filter(({ reason }) => reason !== null);
  if (lost.length === 0) return md`Cleaning removes no row.`;
  const overall = md`Cleaning removes ${plural(rowsIn(lost), 'row')} (${percent(rowsIn(lost) / rowsIn(counts))})`;
  const paid =
    paidIn(lost) > 0 &&
    md`The rows removed include **${plural(paidIn(lost), 'paid trip')}**. Those count as demand, but are in no mean or model.`;
  if (!gap) return joinMarkdown([md`${overall}.`, paid]);
  const { worst, busiest, difference } = gap;
  const kind = byService(counts).length > 1 ? ` of ${SERVICE_KINDS[worst.service]} rows` : '';
  const shares = `${percent(worst.share)}${kind} in ${placeName(worst.borough)} and ${percent(busiest.share)} in ${placeName(busiest.borough)}`;
  const headline = unevenHeadline(removed);
  if (headline === undefined) return joinMarkdown([md`${overall}, with no clear difference between ${shares}.`, paid]);
  const [low, high] = [difference.low, difference.high].map((end) => decimal(100 * end));
  const uneven = md`${overall}, but unevenly: **${shares}**, a gap of ${low} to ${high} points (95% interval).`;
  const text = joinMarkdown([uneven, causeOf(worst, removed), paid]);
  // A gap of a point or two is sure on many rows, and of no interest.
  return finding(text, { headline, interest: Math.min(0.65, 3 * difference.low), figure: 'fig-removed' });
}

/** The leading reason, and a vendor if its meters account for far more than their share of it. */
function causeOf({ service, borough, removed, rows }: BoroughLoss, { counts, rules }: Removed): Markdown {
  const largest = (some: readonly RemovedCount[], key: 'reason' | 'vendor') =>
    ranked(
      groupsOf(some, (row) => row[key]),
      rowsIn,
    )[0];
  const leading = largest(removed, 'reason');
  const ofVendor = largest(leading, 'vendor');
  const [{ reason, vendor }] = ofVendor;
  const blame = rowsIn(ofVendor) / rowsIn(leading);
  const usual =
    rowsIn(counts.filter((row) => row.service === service && row.borough === borough && row.vendor === vendor)) / rows;
  const about = inSentence(inMiles((reason && rules[reason]) ?? '')).replace(/^A /, 'a ');
  return joinMarkdown([
    md`In ${placeName(borough)} the leading reason is “${about}”, on ${percent(rowsIn(leading) / rows)} of rows.`,
    vendor !== null &&
      blame > Math.max(0.5, 1.5 * usual) &&
      md`One meter vendor, ${codeName(VENDORS, vendor)}, wrote ${percent(blame, 0)} of those, though only ${percent(usual, 0)} of the borough’s rows.`,
  ]);
}
