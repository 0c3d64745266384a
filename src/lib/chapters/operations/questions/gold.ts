import type { GoldTable } from '../../../lake/workspace.js';
import { DAILY_TOTALS } from './days.js';
import { DURATION_BINS } from './duration-bins.js';
import { DRIVER_EARNINGS } from './earnings.js';
import { BOROUGH_FLOWS, ZONE_FLOWS } from './flows.js';
import { HOURLY_TOTALS } from './hourly-totals.js';
import { DISTANCE_BY_PASSENGERS } from './passengers.js';
import { MONTHLY_SUMMARY, YEARLY_SUMMARY } from './periods.js';
import { DRIVER_SLOTS } from './slots.js';
import { LARGE_TIP_SHARES, TIP_SHARES } from './tip-shares.js';
import { TRIP_MEASURES } from './trip-measures.js';

export const OPERATIONS_GOLD: readonly GoldTable[] = [
  MONTHLY_SUMMARY,
  YEARLY_SUMMARY,
  TRIP_MEASURES,
  BOROUGH_FLOWS,
  TIP_SHARES,
  LARGE_TIP_SHARES,
  DURATION_BINS,
  DRIVER_EARNINGS,
  DRIVER_SLOTS,
  ZONE_FLOWS,
  DAILY_TOTALS,
  HOURLY_TOTALS,
  DISTANCE_BY_PASSENGERS,
];
