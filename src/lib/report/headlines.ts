// The numbers at the top of the summary page.
import { type TextTable, table } from '../charts/table.js';
import { count, decimal, money, percent } from '../core/format.js';
import { SERVICE_NAMES } from '../tlc/services.js';
import { type Overview, periodOf, type ServiceOverview } from './overview.js';
import type { KeyFigures } from './roles.js';

export interface Headline {
  value: string;
  label: string;
}

/** The chapter whose key figures are worth a headline. One that a run lacks is left out. */
const MODELS_CHAPTER = '04_regression';
const MODELS = [
  { prefix: 'fare', name: 'the fare model, on cleaned trips that it had not seen' },
  { prefix: 'preTrip', name: 'a quote made before the trip' },
];

export function headlinesOf(
  { read, kept, services, selection }: Overview,
  figuresOf: (chapter: string) => Partial<KeyFigures>,
): Headline[] {
  const share = selection === undefined ? `kept, ${percent(kept / read)} of` : 'selected, of';
  const headlines = [{ value: count(kept), label: `${kept === 1 ? 'trip' : 'trips'} ${share} ${count(read)} read` }];
  // A mean over several services would describe none of them: they get a table instead.
  if (services.length === 1) {
    const [{ meanFare, meanMiles }] = services;
    const length = meanMiles === null ? '' : `, for a mean ride of ${decimal(meanMiles)} miles`;
    if (meanFare !== null) headlines.push({ value: money(meanFare), label: `mean fare${length}` });
    else if (meanMiles !== null) headlines.push({ value: decimal(meanMiles), label: 'miles in the mean ride' });
  }
  const figures = figuresOf(MODELS_CHAPTER);
  for (const { prefix, name } of MODELS) {
    // A few wild trips decide an RMSE, so it stands in only for a notebook that records nothing else.
    const [typical, rmse] = [figures[`${prefix}Mae`], figures[`${prefix}Rmse`]];
    if (typical != null) headlines.push({ value: money(typical), label: `typical miss (MAE) of ${name}` });
    else if (rmse != null) headlines.push({ value: money(rmse), label: `error (RMSE) of ${name}` });
  }
  return headlines;
}

/** The services side by side, where there are several. */
export function servicesTable({ services }: Overview): TextTable | undefined {
  if (services.length < 2) return undefined;
  const has = (field: keyof ServiceOverview) => services.some((row) => row[field] !== null);
  return table<ServiceOverview>(services, {
    Service: (row) => SERVICE_NAMES[row.service],
    ...(has('first') && { Period: (row) => periodOf([row]) || 'Not recorded' }),
    Trips: (row) => count(row.trips),
    ...(has('meanFare') && { 'Mean fare': (row) => money(row.meanFare) }),
    ...(has('meanMiles') && { 'Mean miles': (row) => decimal(row.meanMiles) }),
  });
}
