import type { Service } from './services.js';

/** A service's month in TLC's monthly report. */
export interface OfficialTotal {
  /** `2023-01` */
  month: string;
  service: Service;
  tripsPerDay: number;
  /** Dollars: totals less card tips. TLC gives none for for-hire trips. */
  fareboxPerDay: number | null;
}

/** Of a month such as `2023-02`. */
export function daysInMonth(month: string): number {
  return new Date(Date.UTC(parseInt(month), Number(month.slice(5, 7)), 0)).getUTCDate();
}
