// One item of `trees` in XGBoost's JSON.
import { fieldsOf } from '../../../core/kinds.js';
import { nextFloat32 } from '../float32.js';
import type { Tree } from '../model.js';
import type { Reading } from './reading.js';

/** A float32 that XGBoost wrote in decimals, or NaN for anything else. */
export function float32Of(value: unknown): number {
  return typeof value === 'number' ? Math.fround(value) : NaN;
}

/** @param weight What its leaves are multiplied by: with dart, not 1. */
export function readTree(json: unknown, name: string, features: number, weight: number, reading: Reading): Tree {
  const fields = fieldsOf(json);
  const { num_nodes, size_leaf_vector = 1 } = fieldsOf(fields.tree_param);
  if (reading.whole(`size_leaf_vector of ${name}`, size_leaf_vector, 0) > 1)
    throw reading.unsupported('several outputs');
  const nodes = reading.whole(`num_nodes of ${name}`, num_nodes, 1);
  reading.spend('nodes', nodes);
  const list = (key: string, length?: number): unknown[] => {
    const items = fields[key];
    if (Array.isArray(items) && items.length === (length ?? items.length)) return items;
    throw reading.damaged(`${key} of ${name} is missing, or of the wrong length`);
  };
  const wholeIn = (key: string, length: number, least: number, most?: number) => {
    const [items, what] = [list(key, length), `${key} of ${name}`];
    return (at: number) =>
      reading.whole(what, typeof items[at] === 'boolean' ? Number(items[at]) : items[at], least, most);
  };
  const [conditions, covers] = ['split_conditions', 'sum_hessian'].map((key) => list(key, nodes));
  const [leftOf, rightOf] = ['left_children', 'right_children'].map((key) => wholeIn(key, nodes, -1, nodes - 1));
  const featureOf = wholeIn('split_indices', nodes, 0, features - 1);
  const defaultLeftOf = wholeIn('default_left', nodes, 0, 1);
  const typeOf = fields.split_type === undefined ? () => 0 : wholeIn('split_type', nodes, 0, 1);

  let sets: Map<unknown, number> | undefined;
  const categoriesOf = (node: number): number[] => {
    const [owners, codes] = [list('categories_nodes'), list('categories')];
    if (owners.length > nodes) throw reading.damaged(`categories_nodes of ${name} is too long`);
    sets ??= new Map(owners.map((owner, at) => [owner, at]));
    const set = sets.get(node) ?? -1;
    const start = wholeIn('categories_segments', owners.length, 0, codes.length)(set);
    const size = wholeIn('categories_sizes', owners.length, 0, codes.length - start)(set);
    reading.spend('categories in splits', size);
    return codes.slice(start, start + size).map((code) => reading.whole(`a category of ${name}`, code, 0));
  };

  return reading.tree(name, 0, (node) => {
    const [left, right, condition] = [leftOf(node), rightOf(node), float32Of(conditions[node])];
    if (left < 0 !== right < 0) throw reading.damaged(`${name} has a split with one child`);
    if (left < 0) return { value: weight * condition, cover: float32Of(covers[node]) };
    const [feature, missingLeft] = [featureOf(node), defaultLeftOf(node) === 1];
    // XGBoost sends listed categories right, and a number left if it is below the condition.
    if (typeOf(node) === 1)
      return { feature, test: categoriesOf(node), missingLeft: !missingLeft, left: right, right: left };
    return { feature, test: condition > -Infinity ? nextFloat32(condition, -1) : condition, missingLeft, left, right };
  });
}
