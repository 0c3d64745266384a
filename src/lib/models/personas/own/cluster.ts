// K-means on any columns of a workspace's trips, and what is true of each cluster.

import { LacksData } from '../../../core/errors.js';
import { listOf } from '../../../core/format.js';
import { step } from '../../../core/progress.js';
import { sqlNumber } from '../../../engine/dialect.js';
import { sampleOf, TRIP_ORDER } from '../../../lake/sampling.js';
import type { Workspace } from '../../../lake/workspace.js';
import { linearScores } from '../../../ml/cluster/linear-scores.js';
import { labelPoints } from '../../../ml/cluster/partition.js';
import type { Points } from '../../../ml/cluster/points.js';
import type { Column } from '../../../trips/columns.js';
import { fitterOf } from '../../fitters/choose-fitter.js';
import { kernelOptions } from '../../kernel-options.js';
import { withLevels } from '../../own/survey.js';
import { distinctNames } from '../names.js';
import { coordinatesSql, featureOf, isCategory, nearestSql, valueSql } from './features.js';
import { lookupSql } from './lookup.js';
import { chooseTraits, nameOf, type Chosen } from './naming.js';

/** A persona, counted on every trip. */
export interface FoundPersona {
  name: string;
  trips: number;
  /** Of the trips that have a persona. */
  share: number;
  /** Each part of the name, and the share of this persona's trips of which it is true. */
  traits: { trait: string; share: number }[];
  /** The share of its trips of which the whole name is true: always over half. */
  trueShare: number;
}

export interface Clustered {
  /** The largest first. */
  personas: FoundPersona[];
  /** SQL for a trip's place among them. */
  numberSql: string;
  /** On the sample. */
  squaredSilhouette: number | null;
  warnings: string[];
}

/** Each is a coordinate. The rarer values of a category share one more. */
const MOST_LEVELS = 30;

export async function clusterColumns(
  workspace: Workspace,
  given: readonly Column[],
  { k, sample }: { k: number; sample: number },
): Promise<Clustered> {
  step(workspace.task, `Finding ${k} personas`);
  const { dialect } = workspace.engine;
  const warnings: string[] = [];
  const columns: Column[] = [];
  for (const column of given)
    columns.push(isCategory(column) ? await withLevels(workspace, column, warnings, MOST_LEVELS) : column);
  const values = columns.map((column) => valueSql(column, dialect));
  const where = values.map((value) => `${value} IS NOT NULL`).join(' AND ');
  const [{ usable }] = await workspace.query<{ usable: number }>(
    `SELECT count(*) AS usable FROM silver WHERE ${where}`,
  );
  const read = async (sqls: string[]): Promise<Points> => {
    const select = Object.fromEntries(sqls.map((sql, at) => [`taxilab_${at}`, sql]));
    const orderBy = [TRIP_ORDER, ...values].join(', ');
    const request = { select, from: 'silver', where: `${where} AND ${sampleOf(sample, usable)}`, orderBy };
    const found = await workspace.engine.columns(request);
    return { rows: found.rows, columns: Object.keys(select).map((name) => found.columns[name]) };
  };
  const raw = await read(values);
  if (raw.rows === 0) {
    throw new LacksData(
      `Personas need trips with a known ${listOf(given.map(({ name }) => name))}, and there are none.`,
      'Choose other features, or other trips.',
    );
  }
  const features = columns.map((column, at) => featureOf(column, raw.columns[at], dialect));
  const coordinates = coordinatesSql(features);
  const points = await read(coordinates);
  const options = kernelOptions(workspace);
  const found = await fitterOf(workspace).kMeans({ points, where, columns: coordinates }, k, options);
  const order = [...found.sizes.keys()].sort((a, b) => found.sizes[b] - found.sizes[a]);
  const clusters = { centroids: order.map((at) => found.centroids[at]) };
  const labels = await labelPoints(points, clusters, options);
  const traits = chooseTraits(
    features.map((feature, at) => ({ traits: feature.traits, values: raw.columns[at] })),
    labels,
    order.length,
  );
  const [{ squaredSilhouette }] = await linearScores(points, [clusters], options);
  const nearest = nearestSql(features, clusters.centroids);
  const numberSql = lookupSql(dialect, values, { sample: raw, labels }, nearest);
  const select = `SELECT ${numberSql} AS place, ${values.map((value, at) => `${value} AS value_${at}`).join(', ')}`;
  // What can be looked up has few combinations, each of which need be tested only once.
  const counted = `${select}, ${numberSql === nearest ? '1 AS trips FROM silver' : 'count(*) AS trips FROM silver GROUP BY ALL'}`;
  return { personas: await countTraits(workspace, counted, traits), numberSql, squaredSilhouette, warnings };
}

/**
 * The traits were chosen on a sample, so each name is put to all the trips, and dropped if it fails there.
 * @param counted A query of `trips` by their persona's `place` and each `value_N`.
 */
async function countTraits(workspace: Workspace, counted: string, chosen: Chosen[][]) {
  const traitSql = ({ feature, from, to }: Chosen) => {
    const ends = [from > -Infinity && `>= ${sqlNumber(from)}`, to < Infinity && `< ${sqlNumber(to)}`];
    return `(${ends.flatMap((end) => (end ? `value_${feature} ${end}` : [])).join(from < to ? ' AND ' : ' OR ')})`;
  };
  const nameSql = (traits: Chosen[]) => ['true', ...traits.map(traitSql)].join(' AND ');
  const tests = [...new Set([[], ...chosen, ...chosen.flat().map((trait) => [trait])].map(nameSql))];
  const rows = await workspace.query<Record<string, number | undefined>>(
    `SELECT place, ${tests.map((test, at) => `sum(CASE WHEN ${test} THEN trips ELSE 0 END) AS test_${at}`).join(', ')}
     FROM (${counted}) GROUP BY place`,
  );
  const tripsWith = (place: number, traits: Chosen[]) =>
    rows.find((row) => row.place === place)?.[`test_${tests.indexOf(nameSql(traits))}`] ?? 0;
  const all = chosen.reduce((sum, _, place) => sum + tripsWith(place, []), 0);
  const kept = chosen.map((traits, place) => (tripsWith(place, traits) > tripsWith(place, []) / 2 ? traits : []));
  return distinctNames(kept.map(nameOf)).map((name, place): FoundPersona => {
    const trips = tripsWith(place, []);
    const shareWith = (traits: Chosen[]) => (trips === 0 ? 1 : tripsWith(place, traits) / trips);
    const traits = kept[place].map((trait) => ({ trait: trait.meaning ?? trait.words, share: shareWith([trait]) }));
    return { name, trips, share: trips / all, traits, trueShare: shareWith(kept[place]) };
  });
}
