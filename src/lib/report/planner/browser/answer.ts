// A quote in a rider's words: the two figures, the bill, and what moved the fare.
import { money, moneyChange } from '../../../core/format.js';
import { BILL_LABELS } from '../../../models/quote/bill.js';
import type { Bill, TripPrediction } from '../../../models/quote/index.js';
import { element } from '../../browser/elements.js';
import { clockText, hourOf, minutesText } from './words.js';

export type Quote = TripPrediction & { bill: Bill };

/** @param day That of the arrival, if one was asked for. */
export function headline({ bill, minutes, minutesToAllow, leaveAt }: Quote, day: string): HTMLElement {
  const { items, total, low, high } = bill;
  const figure = (label: string, value: string, note: string) =>
    element('p', '', label, element('strong', '', value), note);
  const exact = items.tolls ? 'A flat fare, with the usual tolls.' : 'A fixed price.';
  const range =
    low === null || high === null ? '' : low === high ? exact : `9 in 10 pay ${money(low)} to ${money(high)}.`;
  const figures = element('div', 'figures', figure('Price before tip', money(total), range));
  if (minutes == null) return figures;
  const usual = minutesText(minutes);
  if (minutesToAllow == null) figures.append(figure('It usually takes', usual, ''));
  else {
    const allow = minutesText(Math.ceil(minutesToAllow));
    const label = leaveAt?.startsWith(day) ? 'Leave by' : 'Leave the day before, by';
    figures.append(
      leaveAt === undefined
        ? figure('Allow', allow, `Enough 9 times in 10. It usually takes ${usual}.`)
        : figure(
            label,
            clockText(hourOf(leaveAt)),
            `On time 9 times in 10. Allow ${allow}; it usually takes ${usual}.`,
          ),
    );
  }
  return figures;
}

export function billTable({ bill: { items, total, fixedFare, averageTolls } }: Quote): HTMLElement[] {
  const labels: Record<string, string> = { ...BILL_LABELS, fare: fixedFare ? 'Flat fare' : 'Likely fare' };
  const rows = Object.entries(items).map(([name, amount]) => row(labels[name], money(amount)));
  const note = averageTolls
    ? [element('p', 'hint', 'Tolls are the average for this route: the driver may take another way.')]
    : [];
  return [element('h2', '', 'The bill'), element('table', '', ...rows, row('Total before tip', money(total))), ...note];
}

/** Less than this is left among the rest. */
const LEAST_EFFECT = 0.05;

export function reasonsTable({ bill, base = 0, contributions = {}, inputs = {} }: Quote): HTMLElement[] {
  const title = element('h2', '', 'What raised and lowered the fare');
  if (bill.fixedFare)
    return [
      title,
      element(
        'p',
        'note',
        'Nothing: the tariff fixes the fare of this trip, whatever the traffic. Only surcharges and tolls can differ.',
      ),
    ];
  const sums = new Map<string, number>();
  for (const [name, amount] of Object.entries(contributions)) {
    const reason = reasonOf(name, inputs);
    if (reason) sums.set(reason, (sums.get(reason) ?? 0) + amount);
  }
  const effects = [...sums]
    .map(([reason, amount]) => ({ reason, amount: cents(amount) }))
    .filter(({ amount }) => Math.abs(amount) >= LEAST_EFFECT)
    .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  // With this row, those shown add up to the cent.
  const rest = cents(effects.reduce((left, { amount }) => left - amount, bill.items.fare - cents(base)));
  if (rest !== 0) effects.push({ reason: 'Everything else', amount: rest });
  const most = Math.max(...effects.map(({ amount }) => Math.abs(amount)));
  const rows = effects.map(({ reason, amount }) => {
    const bar = element('div', amount < 0 ? 'lowers' : '');
    bar.style.width = `${(50 * Math.abs(amount)) / most}%`;
    return row(reason, moneyChange(amount), bar);
  });
  const [first, last] = [row('An average fare', money(base), ''), row('Your fare', money(bill.items.fare), '')];
  return [title, element('table', '', first, ...rows, last)];
}

/** Features that a rider would think of as one thing share a reason. */
function reasonOf(feature: string, inputs: Partial<Record<string, string>>): string | undefined {
  const value = inputs[feature] ?? '';
  if (feature.startsWith('route_')) {
    const miles = /\d/.test(inputs.route_miles ?? '') ? `, usually ${inputs.route_miles}` : '';
    return `The route${miles}`;
  }
  const reasons: Partial<Record<string, string>> = {
    pickup_zone_id: `Starting in ${value}`,
    dropoff_zone_id: `Ending in ${value}`,
    pickup_hour: `Leaving at ${clockText(hourOf(value))}`,
    weekday: `Riding on a ${value}`,
    month: `Riding in ${value}`,
    year: 'The year’s prices',
    tariff_period: 'The year’s prices',
    service: 'The kind of ride',
    license: 'The kind of ride',
  };
  return reasons[feature];
}

function row(label: string, amount: string, bar?: Node | string): HTMLElement {
  const head = element('th', '', label);
  head.scope = 'row';
  return element('tr', '', head, bar === undefined ? '' : element('td', 'effect', bar), element('td', '', amount));
}

const cents = (dollars: number) => Math.round(dollars * 100) / 100;
