import { brief } from '../../../core/brief.js';
import type { Feature } from '../../dataset.js';
import type { TreeEnsemble } from '../model.js';
import { parseJson } from './json.js';
import { readTree, type Section } from './lightgbm-tree.js';
import { LIMITS, Reading } from './reading.js';

const OBJECTIVES: [TreeEnsemble['link'], string[]][] = [
  ['identity', 'regression regression_l1 huber fair quantile mape lambdarank rank_xendcg custom'.split(' ')],
  ['logistic', ['binary', 'cross_entropy']],
  ['log', ['poisson', 'gamma', 'tweedie']],
];

const MAX_SECTION_LINES = 100;

/** Reads the text that LightGBM's `save_model` writes. The model predicts and explains as LightGBM's own does. */
export function fromLightGbm(text: string): TreeEnsemble {
  const reading = new Reading('LightGBM', "LightGBM's save_model");
  reading.spend('characters', text.length);
  const start = text.slice(0, 200).trimStart();
  if (start.startsWith('{')) {
    throw reading.wrongFormat(
      start.includes('learner') ? "XGBoost's, for fromXgboost" : "JSON, such as LightGBM's dump_model gives",
    );
  }
  if (!/^tree\r?\n/.test(start)) throw reading.wrongFormat('no LightGBM model');
  const end = text.indexOf('\nend of trees');
  if (end < 0) throw reading.damaged('it is cut short');

  const sections = sectionsOf(text.slice(0, end), reading);
  const header = sections.next().value ?? new Map<string, string>();
  const version = header.get('version') ?? '';
  if (!/^v[234]$/.test(version)) throw reading.unsupported(`the format ${brief(version)}`, 'Save it with LightGBM 4.');
  if (reading.whole('num_class', header.get('num_class'), 1) > 1)
    throw reading.unsupported('several classes (multiclass)');
  reading.whole('num_tree_per_iteration', header.get('num_tree_per_iteration') ?? 1, 1, 1);
  const link = linkOf(header.get('objective') ?? 'custom', reading);
  const width = reading.whole('max_feature_idx', header.get('max_feature_idx'), 0) + 1;
  reading.spend('features', width);

  const trees = Array.from(sections, (section, at) => readTree(section, `tree ${at}`, width, reading));
  const sizes = header.get('tree_sizes')?.trim();
  if (sizes && sizes.split(' ', LIMITS.trees + 1).length !== trees.length)
    throw reading.damaged('it has more or fewer trees than it lists');
  const isForest = header.has('average_output');
  if (isForest) for (const tree of trees) tree.value = tree.value.map((value) => value / trees.length);
  const features = withLevels(featuresOf(header, width, reading), text.slice(end), reading);
  return { kind: isForest ? 'forest' : 'boosted', ...link, precision: 'float64', features, base: 0, trees };
}

/** The header, and then each tree. */
function* sectionsOf(text: string, reading: Reading): Generator<Section, undefined> {
  let section: Section = new Map();
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    if (line.startsWith('Tree=')) {
      yield section;
      reading.spend('trees', 1);
      section = new Map();
    }
    const [name] = line.split('=', 1);
    if (section.has(name)) throw reading.damaged(`the line ${brief(name)} comes twice`);
    if (section.size === MAX_SECTION_LINES) throw reading.damaged('a section has too many lines');
    section.set(name, line.slice(name.length + 1));
  }
  yield section;
}

function linkOf(objective: string, reading: Reading): Pick<TreeEnsemble, 'link' | 'sigmoid'> {
  const [name, ...settings] = objective.trim().split(' ', 10);
  const link = OBJECTIVES.find(([, names]) => names.includes(name))?.[0];
  if (!link) throw reading.unsupported(`the objective ${brief(name)}`);
  if (settings.includes('sqrt')) throw reading.unsupported('a square-rooted target (reg_sqrt)');
  if (name !== 'binary') return { link };
  const sigmoid = Number(settings.find((setting) => setting.startsWith('sigmoid:'))?.slice('sigmoid:'.length));
  if (!(sigmoid > 0 && sigmoid < Infinity)) throw reading.damaged(`its sigmoid is ${sigmoid}`);
  return sigmoid === 1 ? { link } : { link, sigmoid };
}

function featuresOf(header: Section, width: number, reading: Reading): Feature[] {
  const [names, infos] = ['feature_names', 'feature_infos'].map((key) => {
    const items = header.get(key)?.split(' ', width + 1) ?? [];
    if (items.length !== width) throw reading.damaged(`${key} doesn't have ${width} values`);
    return items;
  });
  // A number's info is its range in brackets, a category's its codes, and that of a feature that never varied `none`.
  const kinds = infos.map((info, at) => reading.kinds.get(at) ?? (/^[-\d]/.test(info) ? 'category' : 'numeric'));
  return names.map((name, at) => ({ name, kind: kinds[at] }));
}

/**
 * The file's last line lists the values of each pandas category, but not whose they are. They are given to the features
 * only where there is one list for each that was declared a category.
 */
function withLevels(features: Feature[], tail: string, reading: Reading): Feature[] {
  const line = /^pandas_categorical:(.*)/m.exec(tail);
  const lists = line && parseJson(line[1], reading);
  const declared = new Set(/^\[categorical_feature: ([\d,]*)/m.exec(tail)?.[1].split(',', features.length));
  const owners = features.filter(
    ({ kind }, at) => (reading.kinds.get(at) ?? (declared.has(String(at)) ? 'category' : kind)) === 'category',
  );
  if (!Array.isArray(lists) || lists.length !== owners.length || !lists.every(isLevels)) return features;
  owners.forEach((feature, at) => Object.assign(feature, { kind: 'category', categories: lists[at] }));
  return features;
}

function isLevels(list: unknown): list is Feature['categories'] {
  return (
    Array.isArray(list) && list.every((level) => ['string', 'boolean'].includes(typeof level) || Number.isFinite(level))
  );
}
