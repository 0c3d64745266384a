import { brief } from '../../../core/brief.js';
import { fieldsOf } from '../../../core/kinds.js';
import type { Feature } from '../../dataset.js';
import type { TreeEnsemble } from '../model.js';
import { parseJson } from './json.js';
import { Reading } from './reading.js';
import { float32Of, readTree } from './xgboost-tree.js';

export interface XgboostOptions {
  /**
   * After early stopping, whether the trees past the best round are left out. Default: as the object that saved the
   * model predicts, so true for the scikit-learn classes and false for a `Booster`.
   */
  bestIteration?: boolean;
}

const OBJECTIVES: [TreeEnsemble['link'], RegExp][] = [
  ['identity', /^reg:(linear|(squared|squaredlog|pseudohuber|absolute|quantile)error)$/],
  ['identity', /^(binary:logitraw|rank:(pairwise|ndcg|map))$/],
  ['logistic', /^(binary|reg):logistic$/],
  ['log', /^(count:poisson|reg:gamma|reg:tweedie|survival:cox|survival:aft)$/],
];

const MAX_LEVEL_BYTES = 2 ** 22;

/** Reads the JSON that XGBoost's `save_model` writes. The model predicts and explains as XGBoost's own does. */
export function fromXgboost(jsonText: string, options: XgboostOptions = {}): TreeEnsemble {
  const reading = new Reading('XGBoost', `XGBoost's save_model("model.json")`);
  const learner = learnerOf(jsonText, reading);
  const { num_class = 0, num_target = 1, num_feature, base_score } = fieldsOf(learner.learner_model_param);
  if (reading.whole('num_class', num_class, 0) > 1) throw reading.unsupported('several classes (multiclass)');
  if (reading.whole('num_target', num_target, 1) > 1) throw reading.unsupported('several outputs');
  const objective = fieldsOf(learner.objective).name;
  const link = OBJECTIVES.find(([, names]) => typeof objective === 'string' && names.test(objective))?.[0];
  if (!link) throw reading.unsupported(`the objective ${brief(objective)}`);
  const width = reading.whole('num_feature', num_feature, 1);
  reading.spend('features', width);

  const booster = fieldsOf(learner.gradient_booster);
  if (booster.name !== 'gbtree' && booster.name !== 'dart')
    throw reading.unsupported(`the booster ${brief(booster.name)}`);
  const model = fieldsOf(booster.model ?? fieldsOf(booster.gbtree).model);
  const { num_trees, num_parallel_tree = 1 } = fieldsOf(model.gbtree_model_param);
  const total = reading.whole('num_trees', num_trees, 0);
  reading.spend('trees', total);
  const [all, weights] = [model.trees, booster.weight_drop ?? model.weight_drop ?? Array(total).fill(1)].map(
    (list): unknown[] => {
      if (Array.isArray(list) && list.length === total) return list;
      throw reading.damaged(`it doesn't have ${total} trees, or a weight for each`);
    },
  );

  const { best_iteration, scikit_learn } = fieldsOf(learner.attributes);
  const stopsAtBest = (options.bestIteration ?? scikit_learn !== undefined) && best_iteration !== undefined;
  const rounds = stopsAtBest ? reading.whole('best_iteration', best_iteration, 0) + 1 : Infinity;
  const kept = all.slice(0, rounds * reading.whole('num_parallel_tree', num_parallel_tree, 1));
  const trees = kept.map((tree, at) => readTree(tree, `tree ${at}`, width, float32Of(weights[at]), reading));
  const features = featuresOf(learner, fieldsOf(model.cats).enc, width, reading);
  return { kind: 'boosted', link, features, base: baseOf(base_score, link, reading), trees };
}

function learnerOf(text: string, reading: Reading): Record<string, unknown> {
  reading.spend('characters', text.length);
  const json = text.trimStart();
  if (/^\{[LlIiU$#]/.test(json)) throw reading.wrongFormat("UBJSON, XGBoost's binary format");
  if (/^tree\r?\n/.test(json)) throw reading.wrongFormat("LightGBM's, for fromLightGbm");
  if (/^(\[|booster\[)/.test(json))
    throw reading.wrongFormat("a list, such as XGBoost's dump_model gives, which lacks the base score");
  if (!json.startsWith('{')) throw reading.wrongFormat('not JSON');
  const learner = fieldsOf(fieldsOf(parseJson(json, reading)).learner);
  if (learner.gradient_booster === undefined) throw reading.wrongFormat('JSON, but no XGBoost model');
  return learner;
}

/** The file has a prediction, as text, which since XGBoost 3.1 is in brackets. */
function baseOf(text: unknown, link: TreeEnsemble['link'], reading: Reading): number {
  const digits = typeof text === 'string' ? /^\[?([^[\]]{1,40})\]?$/.exec(text)?.[1] : undefined;
  const value = Math.fround(Number(digits));
  const base = { identity: value, logistic: Math.log(value / (1 - value)), log: Math.log(value) }[link];
  if (!Number.isFinite(base)) throw reading.damaged(`base_score is ${brief(text)}`);
  return base;
}

function featuresOf(learner: Record<string, unknown>, encodings: unknown, width: number, reading: Reading): Feature[] {
  const [names, types] = ['feature_names', 'feature_types'].map((key): (string | undefined)[] => {
    const list = learner[key] ?? [];
    const isSound = Array.isArray(list) && [0, width].includes(list.length);
    if (isSound && list.every((item) => typeof item === 'string')) return list;
    throw reading.damaged(`${key} doesn't have ${width} texts`);
  });
  return Array.from({ length: width }, (_, at) => {
    const kind = reading.kinds.get(at) ?? (types[at] === 'c' ? 'category' : 'numeric');
    const levels = kind === 'category' && Array.isArray(encodings) ? levelsOf(encodings[at]) : undefined;
    return { name: names[at] ?? `f${at}`, kind, ...(levels && { categories: levels }) };
  });
}

/** A data frame's categories: numbers, or the bytes of texts. XGBoost 3.2 cuts texts wrongly unless all are ASCII. */
function levelsOf(encoding: unknown): Feature['categories'] {
  const { offsets, values } = fieldsOf(encoding);
  const isNumbers = (list: unknown): list is number[] =>
    Array.isArray(list) && list.length <= MAX_LEVEL_BYTES && list.every(Number.isFinite);
  if (!isNumbers(values) || values.length === 0) return undefined;
  if (offsets === undefined) return values;
  const isRising = isNumbers(offsets) && offsets.every((offset, at) => offset >= (at > 0 ? offsets[at - 1] : 0));
  if (!isRising || values.some((byte) => byte < 0 || byte > 127)) return undefined;
  const text = values.map((byte) => String.fromCharCode(byte)).join('');
  return offsets.slice(1).map((end, at) => text.slice(offsets[at], end));
}
