// The columns of one's own for trips that a model has not seen. They are worked out by the SQL that it was fitted with.

import { dateOf, dayOf, weekdayOf } from '../../core/days.js';
import { listOf } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import { openDuckDb } from '../../engine/duckdb.js';
import type { LocalTable, Row } from '../../engine/engine.js';
import { AIRPORT_ZONES } from '../../tlc/codes.js';
import { SERVICES } from '../../tlc/services.js';
import { findColumn, type Column } from '../../trips/columns.js';
import type { Session, View } from '../../trips/view-types.js';
import { applyStep, baseView } from '../../trips/view.js';
import { featureColumn, inputsOf } from '../features/features.js';
import { COMPANIES, INPUT_NAMES, readTrips, type TripColumns } from '../features/trip-columns.js';
import { readsOf, type TripModel } from '../trip-model.js';
import { givableColumns } from './given-columns.js';
import { unfamiliarValues } from './unfamiliar.js';

const SQL_TYPES = { number: 'DOUBLE', boolean: 'BOOLEAN', date: 'DATE', time: 'TIMESTAMP', text: 'STRING' } as const;

/** A view of trips with the columns that a model derived or joined, as far as they lack them. */
export async function withOwnColumns(session: Session, from: View, { target }: TripModel): Promise<View> {
  let view = from;
  for (const { step, adds } of target.own?.steps ?? []) {
    const lacking = adds.filter(({ name }) => !findColumn(from.columns, name));
    const empty = ({ name, type }: Column) =>
      ({ kind: 'derive', name, sql: `CAST(NULL AS ${SQL_TYPES[type]})` }) as const;
    for (const next of lacking.length === adds.length ? [step] : lacking.map(empty))
      view = await applyStep(session, view, next);
  }
  return view;
}

/** Some rows, by the names of columns, as a model reads them. Whatever they don't give or imply is unknown. */
export async function readRows(
  model: TripModel,
  rows: readonly Partial<Row>[],
  task: TaskOptions = {},
): Promise<TripColumns> {
  const isGiven = (name: string) => rows.some((row) => Object.hasOwn(row, name));
  const { inputs, own } = readsOf(model);
  const givable = givableColumns(model);
  const isAdded = ({ name }: Column) => model.target.own?.steps.some(({ adds }) => findColumn(adds, name));
  const columns = givable.filter((column) => !isAdded(column) || isGiven(column.name));
  const whole = rows.map((row) => ({ ...implied(model, row), ...row }));
  const table: LocalTable = {
    columns: [...columns.map(({ name, type }) => ({ name, type: SQL_TYPES[type] })), { name: ORDER, type: 'BIGINT' }],
    rows: whole.map((row, at) => [...columns.map(({ name }) => row[name] ?? null), at]),
  };
  // A feature that taxilab would work out, such as the weekday, may be given in place of what it comes from.
  const standIns = columns.filter(({ name, type }) => {
    if (type === 'text' || !isGiven(name) || findColumn(own, name) || !findColumn(model.features, name)) return false;
    const [source] = inputsOf([name]);
    return !isGiven(name === 'pickup_hour' ? 'pickup_at' : source);
  });
  const engine = await openDuckDb({ threads: 1, signal: task.signal });
  try {
    await engine.defineTable('given', table);
    const view = await withOwnColumns({ engine, task }, await baseView({ engine, task }, 'given'), model);
    const read = [...new Set([...inputs, ...model.target.needs, 'service', 'distance_miles'] as const)];
    return await readTrips(engine, read, { from: view.name, orderBy: ORDER }, [...own, ...standIns]);
  } finally {
    await engine.close();
  }
}

const ORDER = 'taxilab_row';

/** Silver's derived columns, as far as a row tells them. */
function implied({ zones, profiles }: TripModel, row: Partial<Row>): Partial<Row> {
  const time = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d))?/.exec(String(row.pickup_at));
  const weekday = time ? weekdayOf(dayOf(time[1])) : row.weekday;
  const ends = [row.pickup_zone_id, row.dropoff_zone_id];
  const [pickup, dropoff] = ends.map((id) => zones.find((zone) => zone.id === id));
  const isAirport = ends.some((id) => AIRPORT_ZONES.includes(Number(id)));
  const speed = (Number(row.distance_miles ?? NaN) * 60) / Number(row.duration_min ?? NaN);
  return {
    service: profiles[0].service,
    pickup_hour: time?.[2] === undefined ? null : Number(time[2]),
    weekday,
    is_weekend: weekday == null ? null : Number(weekday) >= 6,
    speed_mph: Number.isFinite(speed) ? speed : null,
    is_airport: isAirport || (ends.every((id) => id == null) ? null : false),
    ...{
      pickup_zone: pickup?.name,
      pickup_borough: pickup?.borough,
      dropoff_zone: dropoff?.name,
      dropoff_borough: dropoff?.borough,
    },
  };
}

/** For one described trip: the values of the model's own features and of those that were given, and what is amiss. */
export async function ownValuesOf(model: TripModel, trip: TripColumns, given: Row) {
  const read = await readRows(model, [{ ...silverRow(trip), ...given }]);
  const own = new Map(read.own);
  const { own: columns } = readsOf(model);
  for (const { name } of model.features.filter(
    (feature) => Object.hasOwn(given, feature.name) && !own.has(feature.name),
  )) {
    own.set(name, name === 'license' ? featureColumn(name, read) : Float32Array.of(Number(given[name] ?? NaN)));
  }
  const unknown = columns.filter(({ name }) => Number.isNaN(own.get(name)?.[0]));
  const warnings = unfamiliarValues(model, own, [given]);
  const names = unknown
    .filter(({ name, type }) => type !== 'text' && !Object.hasOwn(given, name))
    .map(({ name }) => name);
  if (names.length > 0) warnings.push(`Nothing tells this trip's ${listOf(names)}. Give a value by name, with --set.`);
  return { own, warnings };
}

function silverRow({ columns }: TripColumns): Partial<Row> {
  const numbers = INPUT_NAMES.map((name) => [name, Number(columns[name][0].toPrecision(7))] as const);
  const [day, seconds] = [columns.pickup_at[0], Math.round(columns.pickup_hour[0] * 3600)];
  return {
    ...Object.fromEntries(numbers.filter(([, value]) => !Number.isNaN(value))),
    service: SERVICES[columns.service[0]],
    license: COMPANIES[columns.license[0]],
    pickup_hour: Math.floor(seconds / 3600),
    pickup_at: `${dateOf(day)} ${new Date(seconds * 1000).toISOString().slice(11, 19)}`,
  };
}
