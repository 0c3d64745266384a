// Tables and sentences that the chapter no longer uses. Users' copies of its first notebook still call them.
import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, money, percent, WEEKDAYS } from '../../core/format.js';
import { bullets, md, type Markdown } from '../../core/markdown.js';
import { codeName, PAYMENT_TYPES } from '../../tlc/codes.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { byService, groupsOf } from '../../trips/groups.js';
import { milesLabel } from './charts/distance.js';
import { tippedShare } from './habits.js';
import { ENOUGH_TRIPS } from './questions/generosity.js';
import { pooled, type TipGroup } from './questions/tipping.js';
import type { TipCorrelation, TipsByDistance, TipsByHour, TipsByPayment } from './questions/tipping.js';

/** @deprecated */
export function paymentTable(payments: readonly TipsByPayment[]): TextTable {
  return table(payments, {
    Service: (row) => SERVICE_NAMES[row.service],
    Payment: (row) => (row.service === 'fhvhv' ? 'In the app' : codeName(PAYMENT_TYPES, row.payment_type)),
    Trips: (row) => count(row.trips),
    'With a tip': (row) => percent(tippedShare(row)),
    'Mean tip': (row) => money(row.mean_tip),
    'Tips ÷ fares': (row) => percent(row.tip_share),
    'Used below': (row) => (row.tip_is_recorded ? 'yes' : 'no'),
  });
}

/** The least and the greatest of the groups that are large enough, if they differ enough to show. */
function extremes<Group extends TipGroup>(groups: Group[]): [Group, Group] | undefined {
  const ranked = groups.filter(({ trips }) => trips >= ENOUGH_TRIPS).sort((a, b) => a.tip_share - b.tip_share);
  const [least, most] = [ranked.at(0), ranked.at(-1)];
  return least && most && percent(least.tip_share) !== percent(most.tip_share) ? [least, most] : undefined;
}

/** @deprecated */
export function distanceNote(groups: readonly TipsByDistance[]): Markdown {
  const on = (group: TipsByDistance) =>
    `${percent(group.tip_share)} of fares (${money(group.mean_tip)} a trip) at ${milesLabel(group.miles_from)} miles`;
  return bullets(
    byService(groups).map((own) => {
      const large = own.filter(({ trips }) => trips >= ENOUGH_TRIPS);
      return (
        large.length > 1 &&
        md`${SERVICE_NAMES[own[0].service]}: tips are ${on(large[0])}, and ${on(large[large.length - 1])}.`
      );
    }),
  );
}

/** @deprecated */
export function weekNote(groups: readonly TipsByHour[]): Markdown {
  return bullets(
    byService(groups).map((own) => {
      const range = (when: (row: TipsByHour) => string) =>
        extremes(groupsOf(own, when).map((rows) => ({ ...pooled(rows), when: when(rows[0]) })))
          ?.map((group) => `${percent(group.tip_share)} ${group.when}`)
          .join(' to ');
      const ranges = [
        range((row) => `in the hour from ${String(row.pickup_hour).padStart(2, '0')}:00`),
        range((row) => `on ${WEEKDAYS[row.weekday - 1]}s`),
      ].flatMap((text) => (text ? [`from ${text}`] : []));
      return (
        ranges.length > 0 &&
        md`${SERVICE_NAMES[own[0].service]}: by hour or by day alone, the share runs ${ranges.join(', and ')}.`
      );
    }),
  );
}

/** @deprecated */
export function correlationNote(correlations: readonly TipCorrelation[]): Markdown {
  return bullets(
    byService(correlations).map((own) => {
      const top = own.reduce((best, row) => (Math.abs(row.correlation) > Math.abs(best.correlation) ? row : best));
      return md`${SERVICE_NAMES[top.service]}: the tip moves most closely with the ${top.label.toLowerCase()} (${decimal(top.correlation, 2)}).`;
    }),
  );
}
