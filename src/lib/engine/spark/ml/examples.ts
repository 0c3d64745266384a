import type { Feature } from '../../../ml/dataset.js';
import type { Engine } from '../../engine.js';

/** A feature, and its value as SQL. Null is missing. Make a number a FLOAT, as which taxilab's models will read it. */
export type SqlFeature = Feature & { sql: string };

/** Rows on the cluster to learn a number from. */
export interface Examples {
  /** A view's name, or a query in brackets. */
  from: string;
  features: readonly SqlFeature[];
  /** SQL for the number. Rows where it is null are passed over. */
  label: string;
}

export interface NumberSurvey extends SqlFeature {
  kind: 'numeric';
  /** Of the known values; 0 if there are none. */
  mean: number;
  variance: number;
  missing: number;
}

export interface CategorySurvey extends SqlFeature {
  kind: 'category';
  /** The codes that occur, ascending. */
  levels: { code: number; rows: number }[];
  missing: number;
}

/** What must be known of some examples to encode them for MLlib, which takes no missing values and no sparse codes. */
export interface Survey {
  /** The examples that have a label, which is their column `label`. */
  from: string;
  rows: number;
  meanLabel: number;
  features: (NumberSurvey | CategorySurvey)[];
}

export async function surveyOf(engine: Engine, examples: Examples): Promise<Survey> {
  const { features, label } = examples;
  const from = `(SELECT *, CAST(${label} AS DOUBLE) AS label FROM ${examples.from} WHERE (${label}) IS NOT NULL)`;
  const sums = features.flatMap(({ kind, sql }, at) => [
    `count(${sql}) AS known${at}`,
    ...(kind === 'numeric' ? [`avg(${sql}) AS mean${at}`, `var_pop(${sql}) AS variance${at}`] : []),
  ]);
  const [found] = await engine.query<Record<string, number | null> & { rows: number }>(
    `SELECT ${['count(*) AS rows', 'avg(label) AS label', ...sums].join(', ')} FROM ${from}`,
  );
  const levels = await countLevels(engine, from, features);
  return {
    from,
    rows: found.rows,
    meanLabel: found.label ?? 0,
    features: features.map((feature, at) => {
      const missing = found.rows - (found[`known${at}`] ?? 0);
      if (feature.kind === 'category') {
        return { ...feature, kind: 'category', missing, levels: levels.filter((level) => level.feature === at) };
      }
      const [mean, variance] = [found[`mean${at}`] ?? 0, found[`variance${at}`] ?? 0];
      return { ...feature, kind: 'numeric', missing, mean, variance };
    }),
  };
}

/** SQL for the place of a category's value among `codes`. A missing or unlisted value takes the place after the last. */
export function placeSql(sql: string, codes: readonly number[]): string {
  const places = new Array<number>(Math.max(0, ...codes) + 1).fill(codes.length);
  codes.forEach((code, place) => (places[code] = place));
  return `CAST(coalesce(get(array(${places.join()}), CAST(${sql} AS INTEGER)), ${codes.length}) AS DOUBLE)`;
}

async function countLevels(engine: Engine, from: string, features: readonly SqlFeature[]) {
  const pairs = features.flatMap(({ kind, sql }, at) => (kind === 'category' ? `${at}, CAST(${sql} AS INTEGER)` : []));
  if (pairs.length === 0) return [];
  const levels = await engine.query<{ feature: number; code: number; rows: number }>(
    `SELECT feature, code, count(*) AS rows
     FROM (SELECT stack(${pairs.length}, ${pairs.join(', ')}) AS (feature, code) FROM ${from})
     WHERE code IS NOT NULL GROUP BY ALL`,
  );
  return levels.sort((a, b) => a.code - b.code);
}
