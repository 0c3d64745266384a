// `taxilab/quote`: prices a trip from a saved model's JSON, in Node or in a browser.
export { InputError } from '../../core/errors.js';
export type { SavedModels } from '../serving/model-set.js';
export type { Bill } from './bill.js';
export { readQuoteModels } from './quote-models.js';
export type { TripPrediction } from './quote-trip.js';
export { quoteTrip, type QuoteRequest } from './request.js';
