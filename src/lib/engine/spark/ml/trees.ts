import { DEFAULT_SEED } from '../../../core/random.js';
import type { Tree, TreeEnsemble } from '../../../ml/trees/model.js';
import type { BoostingSettings } from '../../../ml/trees/settings.js';
import { sqlNumber } from '../../dialect.js';
import { sqlRelation } from '../protocol.js';
import { assembled, transformed, withColumns, type Fitted, type MlClient, type Settings } from './client.js';
import { placeSql, type CategorySurvey, type Survey } from './examples.js';

/** Those of taxilab's settings that MLlib has. One that is left out takes MLlib's default. */
export type MllibTreeSettings = Pick<
  BoostingSettings,
  'trees' | 'maxDepth' | 'minLeafRows' | 'featureFraction' | 'learningRate' | 'seed'
>;

/** Stands for a missing number. It is below every threshold, so a missing number always goes left. */
const MISSING = -1e30;

/** MLlib has one limit for the bins of a number and the levels of a category, which raise it. */
const LEAST_BINS = 64;

/** A level is told from the others if it has this many rows, or is among so many commonest. */
const COMMON = { rows: 100, rank: 12 };

/** A node as MLlib saves it. A leaf's children are -1. */
interface SavedNode {
  id: number;
  prediction: number;
  rawCount: number;
  leftChild: number;
  rightChild: number;
  split: { featureIndex: number; leftCategoriesOrThreshold: number[]; numCategories: number };
}

export async function fitTrees(
  client: MlClient,
  survey: Survey,
  kind: TreeEnsemble['kind'],
  settings: MllibTreeSettings,
): Promise<Fitted<TreeEnsemble>> {
  const codes = survey.features.map((feature) =>
    feature.kind === 'category' ? commonCodes(feature, survey.rows) : undefined,
  );
  const columns = survey.features.map(({ sql }, at) => ({
    name: `_${at}`,
    sql: codes[at] ? placeSql(sql, codes[at]) : `coalesce(CAST(${sql} AS DOUBLE), ${sqlNumber(MISSING)})`,
    levels: codes[at] && codes[at].length + 1,
  }));
  const names = columns.map(({ name }) => name);
  const encode = (from: string) => assembled(withColumns(sqlRelation(`SELECT * FROM ${from}`), columns), names);
  const maxBins = Math.max(LEAST_BINS, ...columns.map(({ levels = 0 }) => levels));
  const estimator = kind === 'forest' ? 'regression.RandomForestRegressor' : 'regression.GBTRegressor';
  const fitted = await client.fit(estimator, { ...paramsOf(kind, settings), maxBins }, encode(survey.from));
  const trees = await client.saved(fitted, async (rowsOf) => {
    const weights = await rowsOf<Record<string, unknown>>('treesMetadata');
    const nodes = weights.map((): SavedNode[] => []);
    for (const { treeID, nodeData } of await rowsOf<{ treeID: number; nodeData: SavedNode }>('data')) {
      nodes[treeID][nodeData.id] = nodeData;
    }
    // The names of these columns differ between releases of Spark.
    return (weights.map(Object.values) as [tree: number, metadata: string, weight: number][])
      .sort(([a], [b]) => a - b)
      .map(([tree, , weight]) => treeOf(nodes[tree], kind === 'forest' ? 1 / weights.length : weight, codes));
  });
  const features = survey.features.map(({ name, kind }) => ({ name, kind }));
  return {
    model: { kind, link: 'identity', features, base: 0, trees },
    predictions: (from) => transformed(encode(from), fitted),
  };
}

/** MLlib doesn't smooth a level's mean, and would learn the rare ones by heart. They are pooled with the missing. */
function commonCodes({ levels }: CategorySurvey, allRows: number): number[] {
  const common = levels
    .toSorted((a, b) => b.rows - a.rows)
    .filter(({ rows }, rank) => rows >= COMMON.rows || rank < COMMON.rank);
  // It refuses a category with more levels than there are rows.
  return common
    .slice(0, allRows - 1)
    .map(({ code }) => code)
    .sort((a, b) => a - b);
}

function paramsOf(kind: TreeEnsemble['kind'], settings: MllibTreeSettings): Settings {
  const {
    trees = 20,
    maxDepth = 5,
    minLeafRows = 1,
    featureFraction,
    learningRate = 0.1,
    seed = DEFAULT_SEED,
  } = settings;
  return {
    ...(kind === 'forest' ? { numTrees: trees } : { maxIter: trees, stepSize: learningRate }),
    // MLlib reads "1" as one feature.
    ...(featureFraction && { featureSubsetStrategy: featureFraction === 1 ? 'all' : String(featureFraction) }),
    maxDepth,
    minInstancesPerNode: minLeafRows,
    seed,
  };
}

/** @param codes For each category, the codes by MLlib's number for them. The next number stands for all others. */
function treeOf(nodes: readonly SavedNode[], weight: number, codes: readonly (number[] | undefined)[]): Tree {
  const tree: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [], cover: [] };
  const add = ({ prediction, rawCount, leftChild, rightChild, split }: SavedNode): number => {
    if (leftChild < 0) {
      tree.cover.push(rawCount);
      return ~(tree.value.push(prediction * weight) - 1);
    }
    const { featureIndex, leftCategoriesOrThreshold: test } = split;
    const at = tree.feature.push(featureIndex) - 1;
    const known = codes[featureIndex];
    // In taxilab's trees a missing or unlisted category goes right, so where MLlib's goes left the sides change places.
    const swapped = known !== undefined && test.includes(known.length);
    tree.test[at] = known?.filter((_, place) => test.includes(place) !== swapped) ?? test[0];
    tree.missingLeft[at] = known ? 0 : 1;
    tree.left[at] = tree.right[at] = 0;
    tree.left[at] = add(nodes[swapped ? rightChild : leftChild]);
    tree.right[at] = add(nodes[swapped ? leftChild : rightChild]);
    return at;
  };
  add(nodes[0]);
  return tree;
}
