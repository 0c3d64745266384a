// The models behind a quote, to and from plain JSON.

import { InputError, messageOf } from '../../core/errors.js';
import { checkModel } from '../model-schema.js';
import type { Predictor } from '../predictor.js';
import { syntheticWarnings, type SavedModels } from '../serving/model-set.js';
import { MODEL_FORMAT_VERSION, MODEL_NAMES, type TripModel } from '../trip-model.js';
import { givesBills } from './bill.js';

/** The pre-trip fare model with its duration model inside, less all that a quote doesn't read. It is a model itself. */
export type PackedQuote = TripModel & { duration?: Partial<TripModel> };

const UNUSED: Predictor = { kind: 'constant', value: 0 };

/** All that a quote needs, as one small piece of JSON. `readQuoteModels` reads it. */
export function packQuote({ models: [fare], duration }: Pick<SavedModels, 'models' | 'duration'>): PackedQuote {
  const slim = (model: TripModel) => ({
    ...model,
    settings: {},
    predictors: Object.fromEntries(
      MODEL_NAMES.map((name) => [name, name === model.best ? model.predictors[name] : UNUSED]),
    ) as TripModel['predictors'],
  });
  if (!duration) return slim(fare);
  const sameRoutes = JSON.stringify(duration.routes) === JSON.stringify(fare.routes);
  const shared = { zones: [], borders: undefined, personas: undefined, ...(sameRoutes && { routes: undefined }) };
  return { ...slim(fare), duration: { ...slim(duration), ...shared } };
}

/**
 * Checks parsed JSON, once for any number of quotes: what `packQuote` gives, or `models/fare-pre-trip.json` and, for
 * the minutes, `models/duration.json`. Anything else is an `InputError`.
 */
export function readQuoteModels(fareJson: unknown, durationJson?: unknown): SavedModels {
  const fare = checked(fareJson);
  if (!givesBills(fare)) throw new InputError(`The ${fare.target.label} model gives no quotes.`, REMEDY);
  const packed = (fareJson as PackedQuote).duration;
  const stored = durationJson ?? (packed && { routes: fare.routes, ...packed });
  const duration = stored === undefined ? undefined : checked(stored);
  if (duration && (duration.target.name !== 'duration' || duration.target.own))
    throw new InputError(`The ${duration.target.label} model gives no minutes.`, REMEDY);
  return { models: [fare], duration, warnings: syntheticWarnings([fare]) };
}

const REMEDY =
  'Give the parsed JSON of models/quote.min.json, or of fare-pre-trip.json and duration.json, which `taxilab train --pre-trip` writes.';

function checked(json: unknown): TripModel {
  const { formatVersion } = Object(json) as { formatVersion?: unknown };
  if (typeof formatVersion === 'number' && formatVersion > MODEL_FORMAT_VERSION)
    throw new InputError(
      `The model is from a newer taxilab: its format version is ${formatVersion}.`,
      'Update taxilab.',
    );
  try {
    return checkModel(json);
  } catch (error) {
    throw new InputError(`The model is damaged: ${messageOf(error).slice(0, 200)}.`, REMEDY, { cause: error });
  }
}
