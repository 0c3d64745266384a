import { checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { SavedModels } from '../serving/model-set.js';
import type { TimedTrip } from '../serving/trip.js';
import { quoteTrip as quoteAnyTrip, type TripPrediction } from './quote-trip.js';

/** What is known before a trip. */
export type QuoteRequest = Required<Pick<TimedTrip, 'pickup' | 'dropoff'>> &
  Pick<TimedTrip, 'at' | 'arriveBy' | 'service'>;

/** The bill and the minutes of one trip, and with `explain` what raised and lowered its fare. */
export async function quoteTrip(
  models: SavedModels,
  trip: QuoteRequest,
  options: { explain?: boolean } = {},
): Promise<TripPrediction> {
  if (!Array.isArray((Object(models) as Partial<SavedModels>).models))
    throw new InputError('The first argument of quoteTrip must be models.', 'Get them from `readQuoteModels(json)`.');
  checkOptionNames('A quote', trip, ['pickup', 'dropoff', 'at', 'arriveBy', 'service']);
  checkOptionNames('quoteTrip', options, ['explain']);
  return quoteAnyTrip(models, trip, options);
}
