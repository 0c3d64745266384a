// A trip's values that are given by the names of columns.

import { checkName } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Row, Value } from '../../engine/engine.js';
import { SILVER_SCHEMA } from '../../lake/silver-schema.js';
import type { Column } from '../../trips/columns.js';
import { inputsOf, isFeatureName } from '../features/features.js';
import type { Input } from '../features/trip-columns.js';
import { readsOf, type TripModel } from '../trip-model.js';
import type { Trip } from './trip.js';

/** The columns that are facts of a trip under another name. */
const FACTS = new Map<string, keyof Trip>([
  ['distance_miles', 'distance'],
  ['duration_min', 'duration'],
  ['passengers', 'passengers'],
  ['pickup_zone_id', 'pickup'],
  ['dropoff_zone_id', 'dropoff'],
  ['pickup_at', 'at'],
  ['fare', 'fare'],
  ['service', 'service'],
  ['rate_code', 'rateCode'],
]);

const SILVER_TYPES = {
  STRING: 'text',
  TIMESTAMP: 'time',
  DOUBLE: 'number',
  INTEGER: 'number',
  BOOLEAN: 'boolean',
} as const;

/** Every column that a trip may be given a value of: silver's, those that a model adds, and its features. */
export function givableColumns({ target, features }: TripModel): Column[] {
  const columns = [
    ...Object.entries(SILVER_SCHEMA).map(([name, type]) => ({ name, type: SILVER_TYPES[type] })),
    ...(target.own?.steps.flatMap(({ adds }) => adds) ?? []),
  ];
  const others = features.filter(({ name }) => !columns.some((column) => column.name === name));
  return [...columns, ...others.map(({ name }) => ({ name, type: 'number' as const }))];
}

/** Sorts what was given by name into facts of the trip, other inputs of a model, and the rest. */
export function givenColumns(model: TripModel, { columns: given = {}, ...facts }: Trip) {
  const known = givableColumns(model);
  const names = known.map(({ name }) => name);
  const trip: Record<string, unknown> = { ...facts };
  const inputs: Partial<Record<Input, number>> = {};
  const columns: Row = {};
  for (const [name, raw] of Object.entries(given)) {
    const value = typed(known[names.indexOf(checkName('column', name, names))], raw);
    const fact = FACTS.get(name);
    if (fact) trip[fact] = value ?? trip[fact];
    else if (name === 'pickup_hour' || name === 'vendor' || name === 'payment_type' || name === 'tolls') {
      if (value !== null) inputs[name] = Number(value);
    } else columns[name] = value;
  }
  return { trip: trip as Trip, inputs, columns };
}

/** The inputs that still bear on a prediction once some columns are given. */
export function unsettledInputs(model: TripModel, given: Row): string[] {
  const { own } = readsOf(model);
  const open = model.features.map(({ name }) => name).filter((name) => !Object.hasOwn(given, name));
  const sources = own.some(({ name }) => open.includes(name)) ? (model.target.own?.reads ?? []) : [];
  return [...inputsOf(open, own), ...inputsOf(sources.filter(isFeatureName)), ...sources];
}

/** The command line gives every value as text. */
function typed({ name, type }: Column, value: unknown): Value {
  if (value == null || value === '') return null;
  const text = typeof value === 'object' ? JSON.stringify(value) : (value as number).toString();
  if (type === 'boolean' && /^(true|false|yes|no|1|0)$/i.test(text)) return /^(true|yes|1)$/i.test(text);
  if (type === 'number' && Number.isFinite(Number(text))) return Number(text);
  if (type === 'text' || ((type === 'date' || type === 'time') && /^\d{4}-\d\d-\d\d/.test(text))) return text;
  const wanted = {
    boolean: 'true or false',
    number: 'a number',
    date: 'a date, as 2023-06-15',
    time: 'a time, as 2023-06-15 08:30',
  };
  throw new InputError(`A trip's ${name} can't be "${text}".`, `Give ${wanted[type]}.`);
}
