// Any column as coordinates to cluster. Those of each feature have a variance of 1 in all, so that none outweighs another.

import { InputError } from '../../../core/errors.js';
import { sqlNumber, type Dialect } from '../../../engine/dialect.js';
import { fitScaler } from '../../../ml/cluster/scaler.js';
import type { Column } from '../../../trips/columns.js';
import { describeColumn, RIDE_MINUTES } from '../../../trips/measures.js';
import { ownSql, type OwnColumn } from '../../features/own-columns.js';
import { HOUR_TRAITS, levelTraits, rangeTraits, WEEKDAY_TRAITS, yesNoTraits, type Trait } from './traits.js';

export interface Feature {
  /** How many coordinates it has. */
  size: number;
  /** SQL for the sum of its coordinates, each times a weight. It is null where the column is. */
  weighted(weights: readonly number[]): string;
  traits: Trait[];
}

/** A number counts as no more extreme than this share of the trips, so that a handful can't take a cluster. */
const TAIL = 0.001;

/** The last hour is next to the first, and Sunday to Monday. */
const CIRCLES = [
  { named: /(^|_)(?<!per_)hour$/i, first: 0, period: 24, traits: HOUR_TRAITS },
  { named: /(^|_)(?<!per_)weekday$/i, first: 1, period: 7, traits: WEEKDAY_TRAITS },
];

/** True of text, and of numbers that are only names. */
export function isCategory({ name, type }: Column): boolean {
  if (type === 'date' || type === 'time') {
    throw new InputError(
      `${name} is a ${type}, which can't be a feature of personas.`,
      'Use pickup_hour or weekday, or derive a number from it.',
    );
  }
  return type === 'text' || (type === 'number' && describeColumn(name).isCode === true);
}

/** SQL for a column as one number: a category is its place among the levels, or the place after them. */
export function valueSql(column: OwnColumn, dialect: Dialect): string {
  if (column.levels) return byLevel(column, dialect, [...column.levels.keys(), column.levels.length]);
  return column.name === 'duration_min' ? RIDE_MINUTES : ownSql(column, dialect);
}

/** @param values A sample of what `valueSql` gives, with none missing. */
export function featureOf(column: OwnColumn, values: Float32Array, dialect: Dialect): Feature {
  const { name, type, levels } = column;
  const value = valueSql(column, dialect);
  if (levels) {
    const shares = [...levels.keys(), levels.length].map(
      (at) => values.reduce((some, each) => some + Number(each === at), 0) / values.length,
    );
    const scale = Math.sqrt(shares.reduce((sum, share) => sum + share * (1 - share), 0)) || 1;
    const weighted = (weights: readonly number[]) =>
      byLevel(
        column,
        dialect,
        weights.map((weight) => weight / scale),
      );
    return { size: shares.length, weighted, traits: levelTraits(name, levels) };
  }
  const sorted = values.toSorted();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const circle = CIRCLES.find(
    ({ named, first, period }) => named.test(name) && least >= first && most < first + period,
  );
  if (circle && type === 'number') return { ...onCircle(value, values, circle.period), traits: circle.traits };

  const tail = Math.floor(TAIL * sorted.length);
  const inner = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const [low, high] = inner[0] < inner[1] ? inner : [least, most];
  const held = values.map((each) => Math.min(high, Math.max(low, each)));
  const { center, scale } = fitScaler({ rows: held.length, columns: [held] });
  const [from, to] = [low, high].map(sqlNumber);
  const heldSql = `CASE WHEN ${value} < ${from} THEN ${from} WHEN ${value} > ${to} THEN ${to} ELSE ${value} END`;
  return {
    size: 1,
    weighted: ([weight]) => `${sqlNumber(weight / scale[0])} * (${heldSql} - ${sqlNumber(center[0])})`,
    traits: type === 'boolean' ? yesNoTraits(name) : rangeTraits(name, sorted, scale[0]),
  };
}

/** Its coordinates are a cosine and a sine, which the engine works out once for all the centroids. */
function onCircle(value: string, values: Float32Array, period: number): Omit<Feature, 'traits'> {
  const turn = (2 * Math.PI) / period;
  const means = [Math.cos, Math.sin].map(
    (wave) => values.reduce((sum, at) => sum + wave(at * turn), 0) / values.length,
  );
  const angle = `${value} * ${sqlNumber(turn)}`;
  const variance = 1 - Math.hypot(...means) ** 2;
  const scale = variance > 1e-6 ? Math.sqrt(variance) : 1;
  return {
    size: 2,
    weighted: ([x, y]) => `(${sqlNumber(x / scale)} * cos(${angle}) + ${sqlNumber(y / scale)} * sin(${angle}))`,
  };
}

/** SQL that gives a number for each level, and the last of them for any other value. */
function byLevel({ name, levels = [] }: OwnColumn, dialect: Dialect, numbers: readonly number[]): string {
  const text = `CAST(${dialect.identifier(name)} AS STRING)`;
  const tests = [...levels.map((level) => `= ${dialect.text(level)}`), 'IS NOT NULL'];
  return `(CASE ${tests.map((test, at) => `WHEN ${text} ${test} THEN ${sqlNumber(numbers[at])}`).join(' ')} END)`;
}

/** SQL for every coordinate of the features. */
export function coordinatesSql(features: readonly Feature[]): string[] {
  const only = (one: number, size: number) => Array.from({ length: size }, (_, at) => Number(at === one));
  return features.flatMap((feature) =>
    Array.from({ length: feature.size }, (_, one) => feature.weighted(only(one, feature.size))),
  );
}

/**
 * SQL for the place of the nearest centroid. A trip's own square is the same for all, and is left out. Each distance
 * carries its place in its lowest byte, so that it is worked out once: a CASE would repeat it for every rival.
 */
export function nearestSql(features: readonly Feature[], centroids: readonly number[][]): string {
  const ranks = centroids.map((centroid, at) => {
    const weights = centroid.map((coordinate) => -2 * coordinate);
    const terms = features.map((feature) => feature.weighted(weights.splice(0, feature.size)));
    const distance = [sqlNumber(Math.hypot(...centroid) ** 2), ...terms].join(' + ');
    return `CAST(floor((${distance}) * 1e8) AS BIGINT) * 256 + ${at}`;
  });
  // Spark's `least` needs two arguments.
  return `CAST(${ranks.length > 1 ? 'least' : ''}(${ranks.join(', ')}) & 255 AS INTEGER)`;
}
