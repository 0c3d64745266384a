import { quoteTrip, type TripPrediction } from '../quote/quote-trip.js';
import { describeTrip } from './describe-own.js';
import type { SavedModels } from './model-set.js';
import type { TimedTrip } from './trip.js';

export type { TripPrediction };

/** Prices one trip, and with `explain` says what raised and lowered the price. A standard model needs no SQL engine. */
export function predictTrip(
  saved: SavedModels,
  trip: TimedTrip,
  options: { explain?: boolean } = {},
): Promise<TripPrediction> {
  return quoteTrip(saved, trip, options, describeTrip);
}
