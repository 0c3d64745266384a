// Who tips more of the bill, in a table and in words.
import { table, type TextTable } from '../../charts/table.js';
import { finding, type Finding } from '../../core/finding.js';
import { decimal, money, percent } from '../../core/format.js';
import { md } from '../../core/markdown.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { byService, ranked } from '../../trips/groups.js';
import { isClear, type Estimate } from '../../trips/resample.js';
import { RECORDED_TRIPS } from './habits.js';
import type { Comparison, TipComparison } from './questions/generosity.js';

const NAMES: Record<Comparison, string> = {
  rush: 'Weekdays, 16:00 to 20:00 against 06:00 to 16:00',
  weekend: 'Weekends against weekdays',
  long: '8 miles or more against under 2',
};

function shares({ some, others }: TipComparison, base: 'fares' | 'bills'): string {
  return `${percent(some.tips / some[base])} against ${percent(others.tips / others[base])}`;
}

function inPoints(difference: Estimate): string {
  const { value, low, high } = difference;
  if (!Number.isFinite(low)) return 'too few days to tell';
  const digits = Math.min(Math.abs(low), Math.abs(high)) < 0.0005 ? 2 : 1;
  const points = (share: number) => (share > 0 ? '+' : '') + decimal(100 * share, digits);
  const lead = isClear(difference) ? `${points(value)} points` : 'no clear difference';
  return `${lead} (${points(low)} to ${points(high)})`;
}

export function generosityTable(comparisons: readonly TipComparison[]): TextTable {
  return table(comparisons, {
    ...(byService(comparisons).length > 1 && { Service: ({ service }: TipComparison) => SERVICE_NAMES[service] }),
    Trips: ({ comparison }) => NAMES[comparison],
    'Share of the fare': (row) => shares(row, 'fares'),
    'Share of the bill': (row) => shares(row, 'bills'),
    'Difference on the bill (95% interval)': ({ difference }) => inPoints(difference.bills),
  });
}

/** Offered only where the rush clearly lifts the share of the fare, its surcharges are higher, and the bill undoes nine tenths of the lift. */
export function rushFinding(comparisons: readonly TipComparison[]): Finding | undefined {
  const added = ({ bills, fares, trips }: TipComparison['some']) => (bills - fares) / trips;
  const rush = ranked(comparisons, ({ some }) => some.trips).find(
    ({ comparison, difference: { fares, bills }, some, others }) =>
      comparison === 'rush' &&
      fares.low > 0 &&
      bills.high < fares.low &&
      bills.value < fares.value / 10 &&
      added(some) > added(others),
  );
  if (!rush) return undefined;
  const { some, others, difference, service } = rush;
  const [ofFare, ofBill] = (['fares', 'bills'] as const).map((base) => percent(some.tips / some[base]));
  return finding(
    md`Rush-hour riders only look generous. On ${RECORDED_TRIPS[service]}, weekday tips from 16:00 to 20:00 are ${ofFare} of the fare, against ${percent(others.tips / others.fares)} earlier in the day. But surcharges and tolls then add ${money(added(some))} a trip, against ${money(added(others))}, and as a share of the whole bill tips are **${shares(rush, 'bills')}**.`,
    {
      headline: `Rush hour brings no extra generosity: tips are ${ofBill} of the bill`,
      // A false gain of two points is worth knowing of.
      interest: Math.min(0.45, 25 * difference.fares.low),
    },
  );
}
