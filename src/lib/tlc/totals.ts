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
