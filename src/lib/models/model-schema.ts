// What a model file must hold. Whatever passes can be used to predict with no further check.

import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import { DATE_ORDERS, DECIMAL_MARKS } from '../lake/read-choices.js';
import { parseEnsemble } from '../ml/trees/validate.js';
import { SERVICES } from '../tlc/services.js';
import { COLUMN_TYPES } from '../trips/columns.js';
import { isFeatureName } from './features/features.js';
import { ownNamed } from './features/own-columns.js';
import { ROUTE_COUNT } from './features/routes.js';
import { INPUT_NAMES, ROUTE_COLUMNS } from './features/trip-columns.js';
import type { Predictor, Regressor } from './predictor.js';
import { TARGET_NAMES, ownColumnsOf, standardTarget, OWN_NAME } from './targets.js';
import { FITTERS, MODEL_FORMAT_VERSION, MODEL_NAMES, RANGED, USUAL, type TripModel } from './trip-model.js';

const number = v.pipe(v.number(), v.finite());
const numbers = v.custom<number[]>((list) => Array.isArray(list) && list.every(Number.isFinite));
const measures = v.object({ distance: number, fare: number, duration: number });

const term = v.variant('kind', [
  v.object({
    kind: v.literal('numeric'),
    name: v.string(),
    ...v.entriesFromList(['mean', 'scale', 'slope', 'missingWeight', 'missingShare'], number),
  }),
  v.pipe(
    v.object({
      kind: v.literal('category'),
      name: v.string(),
      meanWeight: number,
      ...v.entriesFromList(['levels', 'weights', 'shares'], numbers),
    }),
    v.check(({ levels, weights }) => levels.length === weights.length),
  ),
]);

const constant = v.object({ kind: v.literal('constant'), value: number });
const linear = v.object({
  kind: v.literal('linear'),
  linear: v.object({ link: v.literal('identity'), base: number, terms: v.array(term) }),
});
const trees = v.object({ kind: v.literal('trees'), trees: v.pipe(v.unknown(), v.transform(checkTrees)) });
const regressor = v.variant('kind', [constant, linear, trees]);

const range = v.tuple([v.nullable(number), v.nullable(number)]);
const around = { offset: v.optional(v.object({ feature: v.string(), mean: number })), range: v.optional(range) };
const predictor = v.variant('kind', [
  v.object({ ...constant.entries, ...around }),
  v.object({ ...linear.entries, ...around }),
  v.object({ ...trees.entries, ...around }),
  v.object({ kind: v.literal('product'), chance: regressor, amount: regressor }),
]);

const profile = v.object({
  service: v.picklist(SERVICES),
  share: number,
  usual: v.record(v.picklist(USUAL), number),
  ranges: v.record(v.picklist(RANGED), v.tuple([number, number])),
});

const personas = v.object({
  personas: v.pipe(v.array(v.object({ name: v.string(), centroid: measures, share: number })), v.nonEmpty()),
  scaler: v.object({ center: measures, scale: measures }),
  variance: number,
  longestMinutes: number,
});

const column = v.object({ name: v.string(), type: v.picklist(COLUMN_TYPES) });

const step = v.variant('kind', [
  v.object({ kind: v.literal('derive'), name: v.string(), sql: v.string() }),
  v.object({
    kind: v.literal('join'),
    source: v.union([
      v.string(),
      v.array(v.record(v.string(), v.nullable(v.union([v.string(), number, v.boolean()])))),
    ]),
    on: v.string(),
    keyedBy: v.optional(v.array(v.string())),
    dateOrder: v.optional(v.picklist(DATE_ORDERS)),
    decimal: v.optional(v.picklist(DECIMAL_MARKS)),
  }),
]);

const own = v.object({
  columns: v.array(
    v.object({
      ...column.entries,
      levels: v.optional(v.array(v.string())),
      range: v.optional(v.tuple([number, number])),
    }),
  ),
  steps: v.array(v.object({ step, adds: v.array(column) })),
  reads: v.array(v.string()),
  range,
  spread: number,
});

/** The first models did not store their column and services, which are those of the standard target. */
const target = v.pipe(
  v.looseObject({ id: v.string() }),
  v.transform((stored) => ({
    column: standardTarget(stored.id)?.column,
    services: standardTarget(stored.id)?.services,
    ...stored,
  })),
  v.object({
    id: v.string(),
    name: v.picklist([...TARGET_NAMES, OWN_NAME]),
    preTrip: v.boolean(),
    label: v.string(),
    needs: v.array(v.picklist(INPUT_NAMES)),
    column: v.string(),
    services: v.array(v.picklist(SERVICES)),
    own: v.optional(own),
  }),
) as v.GenericSchema<unknown, TripModel['target']>;

const exceptions = v.optional(v.record(v.string(), v.boolean()));

const charges = v.object({
  tolls: v.pipe(
    numbers,
    v.check(({ length }) => length === 0 || length === ROUTE_COUNT),
  ),
  usualToll: number,
  earlier: v.optional(v.object({ before: number, toll: number })),
  paid: v.record(v.picklist(SERVICES), v.object({ congestion_surcharge: exceptions, cbd_congestion_fee: exceptions })),
});

const schema: v.GenericSchema<unknown, TripModel> = v.object({
  // Version 2 only added parts, and a model that lacks them is served without.
  formatVersion: v.pipe(
    v.picklist([1, MODEL_FORMAT_VERSION]),
    v.transform(() => MODEL_FORMAT_VERSION),
  ),
  target,
  selection: v.optional(v.string()),
  fingerprint: v.string(),
  synthetic: v.boolean(),
  trainingRows: number,
  fittedBy: v.optional(v.picklist(FITTERS), 'taxilab'),
  features: v.array(v.object({ name: v.string(), kind: v.picklist(['numeric', 'category']) })),
  settings: v.record(v.string(), v.unknown()),
  best: v.picklist(MODEL_NAMES),
  profiles: v.pipe(v.array(profile), v.nonEmpty()),
  personas: v.optional(personas),
  zones: v.array(v.object({ id: number, borough: v.string(), name: v.string() })),
  borders: v.optional(v.array(v.object({ id: number, polygons: v.array(v.array(numbers)) }))),
  intervals: v.object({
    spread: regressor,
    reach: v.nullable(number),
    reachByGroup: v.record(v.string(), number),
    tails: v.optional(v.record(v.string(), v.tuple([number, number, number]))),
    range: v.optional(range),
  }),
  predictors: v.object(v.entriesFromList(MODEL_NAMES, predictor)),
  routes: v.optional(v.record(v.picklist(ROUTE_COLUMNS), v.pipe(numbers, v.length(ROUTE_COUNT)))),
  charges: v.optional(charges),
  byFormula: v.optional(numbers),
});

/** The value as a model, or an error that says which part of it is wrong. */
export function checkModel(value: unknown): TripModel {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (!result.success) throw new Error(`${v.getDotPath(result.issues[0]) ?? 'its content'} is missing or wrong`);
  const model = result.output;
  const names: string[] = model.features.map(({ name }) => name);
  const standard = names.filter((name) => !ownNamed(ownColumnsOf(model.target), name));
  const unknown = standard.find((name) => !isFeatureName(name));
  if (unknown !== undefined) throw new Error(`features.${names.indexOf(unknown)}.name is missing or wrong`);
  const fits = (part: Predictor) =>
    (!part.offset || names.includes(part.offset.feature)) &&
    (part.kind === 'product' ? [part.chance, part.amount] : [part]).every((own) => takes(own, names));
  if (![...Object.values(model.predictors), model.intervals.spread].every(fits)) {
    throw new Error('its parts take different features');
  }
  if (!model.routes?.route_fare && standard.some((name) => name.startsWith('route_')))
    throw new Error('it has no routes');
  return model;
}

function takes(model: Regressor, names: string[]): boolean {
  if (model.kind === 'constant') return true;
  const own = model.kind === 'linear' ? model.linear.terms : model.trees.features;
  return own.map(({ name }) => name).join() === names.join();
}

function checkTrees(value: unknown) {
  try {
    return parseEnsemble(value, 'a set of trees');
  } catch (error) {
    throw error instanceof InputError ? new Error('its trees are not whole', { cause: error }) : error;
  }
}
