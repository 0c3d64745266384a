// The numbers at the top of the summary page.
import { type TextTable, table } from '../charts/table.js';
import { count, decimal, money, percent } from '../core/format.js';
import { SERVICE_NAMES } from '../tlc/services.js';
import { type Overview, periodOf } from './overview.js';
import type { KeyFigures } from './roles.js';

export interface Headline {
  value: string;
  label: string;
}

/** Key figures of the chapters that are worth a headline. One that a run lacks is left out. */
const ERRORS = [
  { chapter: '04_regression', figure: 'fareRmse', label: 'error of the fare model on unseen trips (RMSE)' },
  { chapter: '04_regression', figure: 'preTripRmse', label: 'error of a quote made before the trip (RMSE)' },
];

export function headlinesOf(
  { read, kept, services }: Overview,
  figuresOf: (chapter: string) => Partial<KeyFigures>,
): Headline[] {
  const headlines = [{ value: count(kept), label: `trips kept, ${percent(kept / read)} of ${count(read)} read` }];
  // A mean over several services would describe none of them: they get a table instead.
  if (services.length === 1) {
    const [{ meanFare, meanMiles }] = services;
    const length = meanMiles === null ? '' : `, for a mean ride of ${decimal(meanMiles)} miles`;
    headlines.push({ value: money(meanFare), label: `mean fare${length}` });
  }
  for (const { chapter, figure, label } of ERRORS) {
    const value = figuresOf(chapter)[figure];
    if (value != null) headlines.push({ value: money(value), label });
  }
  return headlines;
}

/** The services side by side, where there are several. */
export function servicesTable({ services }: Overview): TextTable | undefined {
  if (services.length < 2) return undefined;
  return table(services, {
    Service: (row) => SERVICE_NAMES[row.service],
    Period: (row) => periodOf([row]),
    Trips: (row) => count(row.trips),
    'Mean fare': (row) => money(row.meanFare),
    'Mean miles': (row) => decimal(row.meanMiles),
  });
}
