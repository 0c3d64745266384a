// What riders do: the sentences that go with the charts of tips.
import { finding, type Finding } from '../../core/finding.js';
import { listOf, money, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Service } from '../../tlc/services.js';
import { byService, ranked } from '../../trips/groups.js';
import { habitHeadline, habitsOf, type Habits } from './questions/habits.js';
import { pooled, type TipGroup, type TipsByPayment, type TipsByPercent } from './questions/tipping.js';

export const RECORDED_TRIPS: Record<Service, string> = {
  yellow: 'yellow cab trips paid by card',
  green: 'green cab trips paid by card',
  fhvhv: 'for-hire trips',
};

export const tippedShare = (group: TipGroup) => group.tipped_trips / group.trips;
const recorded = (payments: readonly TipsByPayment[]) =>
  byService(payments.filter((row) => row.tip_is_recorded)).map(pooled);

/** How far the mean tip moves if trips whose tip isn't recorded are counted too. */
export function cashEffect(payments: readonly TipsByPayment[]): Markdown {
  return joinMarkdown(
    recorded(payments).map((card) => {
      const all = pooled(payments.filter(({ service }) => service === card.service));
      return (
        all.trips > card.trips &&
        md`The mean tip on ${RECORDED_TRIPS[card.service]} is ${money(card.mean_tip)}; with the other payments counted too, it would read ${money(all.mean_tip)}.`
      );
    }),
  );
}

export function tippingAnswer(payments: readonly TipsByPayment[]): Markdown | false {
  const services = recorded(payments);
  const each = services.map((group) => {
    const size = group.bill_share == null ? '' : `, and tips come to ${percent(group.bill_share)} of their bills`;
    return md`Riders tip on ${percent(tippedShare(group), 0)} of ${RECORDED_TRIPS[group.service]}${size}.`;
  });
  const hasCash = payments.some((row) => !row.tip_is_recorded);
  return (
    each.length > 0 &&
    joinMarkdown([...each, hasCash && md`A meter records no cash tip, so only card payments count here.`])
  );
}

/** The commonest choice of the larger taxi service's riders, and of for-hire riders, where one stands out. */
export function habitFindings(percents: readonly TipsByPercent[]): Finding[] {
  const services = ranked(byService(percents).map(habitsOf), ({ trips }) => trips);
  const taxi = services.find(({ service }) => service !== 'fhvhv');
  return services
    .filter((habits) => habits.common.length > 0 && (habits === taxi || habits.service === 'fhvhv'))
    .map((habits) =>
      finding(habitText(habits), {
        headline: habitHeadline(habits, services.length > 1),
        // Two riders in five who do just the same are worth repeating, if the trips are many.
        interest: (Math.min(0.85, 2 * habits.common[0].share) * habits.trips) / (habits.trips + 500),
        figure: 'fig-tips-percent',
      }),
    );
}

function habitText({ service, common: [first, ...others] }: Habits): Markdown {
  const rounded = first.nearShare - first.share;
  const next = others.map(
    (each) => `${each.percent === 0 ? 'no tip' : `a tip of ${each.percent}%`} (${percent(each.share, 0)} of trips)`,
  );
  return joinMarkdown([
    first.percent === 0
      ? md`On **${percent(first.share, 0)}** of ${RECORDED_TRIPS[service]}, no tip is recorded.`
      : md`On **${percent(first.share, 0)}** of ${RECORDED_TRIPS[service]}, the tip is ${first.percent}% of the bill to the cent${rounded >= 0.01 ? `, and on another ${percent(rounded, 0)} to within five cents` : ''}.`,
    next.length > 0 && md`Next ${next.length > 1 ? 'come' : 'comes'} ${listOf(next)}.`,
  ]);
}

/** For each service, the share of trips with a tip, among those whose tip is recorded. */
export function tippedShares(payments: readonly TipsByPayment[]): Record<string, number> {
  return Object.fromEntries(recorded(payments).map((group) => [`${group.service}Tipped`, tippedShare(group)]));
}
