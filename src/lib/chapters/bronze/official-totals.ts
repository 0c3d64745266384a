import { table, type TextTable } from '../../charts/table.js';
import { count, digitsFor, money, monthName, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { someOf } from '../../lake/warnings.js';
import { SERVICE_KINDS, SERVICE_NAMES } from '../../tlc/services.js';
import { daysInMonth } from '../../tlc/totals.js';
import { byService, groupsOf, sumOf } from '../../trips/groups.js';
import type { CheckedMonth, Verdict } from './questions/official-totals.js';

const MOST_ROWS = 40;

const VERDICTS: Record<Verdict, string> = {
  whole: 'whole',
  sample: 'a sample',
  short: 'short',
  missing: 'missing',
  over: 'too many',
  unlisted: 'not in the report',
};

type Figure = 'rows' | 'farebox' | 'officialTrips' | 'officialFarebox';

/** Null unless every month has it. */
function totalOf(months: readonly CheckedMonth[], figure: Figure): number | null {
  return months.some((month) => month[figure] === null) ? null : sumOf(months, (month) => month[figure] ?? 0);
}

const ratio = (months: readonly CheckedMonth[], ours: Figure, theirs: Figure) =>
  (totalOf(months, ours) ?? NaN) / (totalOf(months, theirs) ?? NaN);
const tripShare = (months: readonly CheckedMonth[]) => ratio(months, 'rows', 'officialTrips');
const fareboxShare = (months: readonly CheckedMonth[]) => ratio(months, 'farebox', 'officialFarebox');

/** To two significant digits, since a sample may be one trip in a million. */
const small = (share: number) => percent(share, Math.max(0, digitsFor(100 * share) - 1));
const namesOf = (months: readonly CheckedMonth[]) => someOf(months.map(({ month }) => monthName(month)));

/** Whether each service's files are whole, a sample, or short of a month. Nothing without TLC's report. */
export function totalsAnswer(months: readonly CheckedMonth[], selection?: object): Markdown | undefined {
  if (months.length === 0) return undefined;
  return joinMarkdown([
    ...byService(months).map(serviceAnswer),
    selection && md`That is of whole files, in the months of the selection.`,
  ]);
}

function serviceAnswer(months: readonly CheckedMonth[]): Markdown {
  const files = `${SERVICE_KINDS[months[0].service]} files`;
  const [whole, sample, short, missing, over, unlisted] = Object.keys(VERDICTS).map((verdict) =>
    months.filter((month) => month.verdict === verdict),
  );
  if (unlisted.length > 0 && unlisted.length + missing.length === months.length) {
    return md`TLC’s report has no total for the months of the ${files}, so they can’t be checked.${missing.length > 0 ? ` No file covers ${namesOf(missing)}.` : ''}`;
  }
  const hasOrHave = (some: readonly CheckedMonth[]) => md`${namesOf(some)} ${some.length === 1 ? 'has' : 'have'}`;
  const days = sumOf(short, (month) => daysInMonth(month.month) - month.days);
  const sampled = sample.length === months.length ? md`They hold` : hasOrHave(sample);
  return joinMarkdown([
    md`**The ${files} ${verdictOn(months)}.**`,
    sample.length > 0 &&
      md`${sampled} ${small(tripShare(sample))} of the trips that TLC counted, so counts and sums are not the city’s.`,
    missing.length > 0 && md`No file covers ${namesOf(missing)}.`,
    short.length > 0 &&
      md`${hasOrHave(short)} ${percent(tripShare(short), 0)} of TLC’s trips${days > 0 ? `, with ${plural(days, 'day')} missing` : ''}.`,
    over.length > 0 &&
      md`${hasOrHave(over)} ${percent(tripShare(over) - 1, 0)} more rows than TLC’s trips: some may be there twice.`,
    whole.length > 0 && agreement(whole, whole.length < months.length),
    unlisted.length > 0 && md`TLC’s report has no total for ${namesOf(unlisted)}.`,
  ]);
}

/** Follows "The green files". */
function verdictOn(months: readonly CheckedMonth[]): string {
  const among = (...verdicts: Verdict[]) => months.filter(({ verdict }) => verdicts.includes(verdict)).length;
  if (among('sample') > among('whole', 'short', 'over')) return 'are a sample';
  const [absent, partial] = [among('missing'), among('short', 'sample')];
  if (absent + partial > 0) {
    const some = absent + partial === 1 ? 'a month' : `${count(absent + partial)} months`;
    return `are short of ${partial === 0 ? '' : absent === 0 ? 'part of ' : 'all or part of '}${some}`;
  }
  if (among('over') > 0) return 'hold more rows than TLC counted';
  return among('unlisted') > 0 ? 'are whole, as far as TLC’s report goes' : 'are whole';
}

function agreement(whole: readonly CheckedMonth[], hasOthers: boolean): Markdown {
  // Rounded up, so that "within" is true.
  const [trips, farebox] = [tripShare, fareboxShare].map((shareOf) => {
    const gaps = whole.map((month) => Math.abs(shareOf([month]) - 1)).filter(Number.isFinite);
    return gaps.length === 0 ? '' : percent(Math.max(1, Math.ceil(1e4 * Math.max(...gaps))) / 1e4, 2);
  });
  const which =
    whole.length === 1 ? namesOf(whole) : `Each of the ${hasOthers ? 'other ' : ''}${count(whole.length)} months`;
  return md`${which} is within ${trips} of TLC’s own count of trips${farebox && `, and within ${farebox} of its farebox`}.`;
}

/** A row for each service and month. Past 40, a year's months of one verdict share a row. */
export function totalsTable(months: readonly CheckedMonth[]): TextTable | undefined {
  if (months.length === 0) return undefined;
  const keyOf = ({ service, month, verdict }: CheckedMonth) =>
    `${service} ${verdict} ${months.length > MOST_ROWS ? month.slice(0, 4) : month}`;
  const share = (value: number) => (value < 0.1 ? small(value) : percent(value, 2));
  return table<CheckedMonth[]>(groupsOf(months, keyOf), {
    ...(byService(months).length > 1 && { Service: ([{ service }]) => SERVICE_NAMES[service] }),
    Month: (own) => (own.length === 1 ? own[0].month : `${own[0].month.slice(0, 4)}, ${count(own.length)} months`),
    Rows: (own) => count(totalOf(own, 'rows')),
    'TLC’s trips': (own) => count(totalOf(own, 'officialTrips')),
    'Share of trips': (own) => share(tripShare(own)),
    ...(months.some((month) => Number.isFinite(fareboxShare([month]))) && {
      Farebox: (own) => money(totalOf(own, 'farebox'), 0),
      'TLC’s farebox': (own) => money(totalOf(own, 'officialFarebox'), 0),
      'Share of farebox': (own) => share(fareboxShare(own)),
    }),
    Verdict: ([{ verdict }]) => VERDICTS[verdict],
  });
}
