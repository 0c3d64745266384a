// What both readers share. A model's file is untrusted: nothing is allocated or followed on its word alone.
import { brief } from '../../../core/brief.js';
import { InputError } from '../../../core/errors.js';
import { count } from '../../../core/format.js';
import type { Feature } from '../../dataset.js';
import { MAX_CATEGORY, MAX_MODEL_DEPTH, type Tree } from '../model.js';

export const LIMITS = {
  characters: 2 ** 28,
  features: 100_000,
  trees: 100_000,
  nodes: 4_000_000,
  'categories in splits': 16_000_000,
};

export interface Leaf {
  value: number;
  cover: number;
}

export interface Split {
  feature: number;
  test: Tree['test'][number];
  missingLeft: boolean;
  zeroMissing?: boolean;
  /** The children, as the file numbers them. */
  left: number;
  right: number;
}

/** No sum of values or covers up to this can overflow. */
const LARGEST = 1e100;

/** One reading of one file: its refusals, and what it has used of the limits. */
export class Reading {
  /** How each feature that a split reads is read. */
  readonly kinds = new Map<number, Feature['kind']>();
  private readonly used = new Map<string, number>();

  /** @param saving How the library writes a file that can be read. */
  constructor(
    private readonly library: string,
    private readonly saving: string,
  ) {}

  wrongFormat(what: string): InputError {
    return new InputError(`The text is ${what}.`, `Give the text of the file that ${this.saving} writes.`);
  }

  damaged(fault: string): InputError {
    return new InputError(`The ${this.library} model is damaged: ${fault}.`, `Save it again with ${this.saving}.`);
  }

  unsupported(
    what: string,
    remedy = 'Train one without; docs/methods/explanations.md lists what is read.',
  ): InputError {
    return new InputError(`The ${this.library} model has ${what}, which taxilab can't read.`, remedy);
  }

  tooMany(what: string, limit: number): InputError {
    return this.unsupported(`more than ${count(limit)} ${what}`, 'Train a smaller one.');
  }

  /** Counts towards a limit. */
  spend(what: keyof typeof LIMITS, amount: number): void {
    const used = (this.used.get(what) ?? 0) + amount;
    if (used > LIMITS[what]) throw this.tooMany(what, LIMITS[what]);
    this.used.set(what, used);
  }

  whole(name: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
    const number = typeof value === 'string' && value !== '' ? Number(value) : value;
    if (typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most) return number;
    throw this.damaged(`${name} is ${value === undefined ? 'missing' : brief(value)}`);
  }

  /** A tree from its nodes, in our order. Those that the root doesn't reach are passed over, as pruning leaves some. */
  tree(name: string, root: number, nodeAt: (id: number) => Leaf | Split): Tree {
    const tree: Tree = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [], cover: [] };
    const zeroMissing: number[] = [];
    const seen = new Set<number>();
    const add = (id: number, depth: number): number => {
      if (seen.has(id)) throw this.damaged(`${name} reaches a node twice`);
      seen.add(id);
      const node = nodeAt(id);
      if ('value' in node) {
        const isSound = Math.abs(node.value) <= LARGEST && node.cover >= 0 && node.cover <= LARGEST;
        if (!isSound) throw this.damaged(`${name} has a leaf of value ${node.value} and cover ${node.cover}`);
        tree.cover.push(node.cover);
        return ~(tree.value.push(node.value) - 1);
      }
      if (depth === MAX_MODEL_DEPTH)
        throw this.unsupported(`a tree more than ${MAX_MODEL_DEPTH} splits deep`, 'Limit max_depth.');
      const split = tree.feature.push(node.feature) - 1;
      tree.test.push(this.checkedTest(name, node));
      tree.missingLeft.push(Number(node.missingLeft));
      zeroMissing.push(node.zeroMissing ? 1 : 0);
      tree.left.push(0);
      tree.right.push(0);
      tree.left[split] = add(node.left, depth + 1);
      tree.right[split] = add(node.right, depth + 1);
      return split;
    };
    add(root, 0);
    return zeroMissing.includes(1) ? { ...tree, zeroMissing } : tree;
  }

  private checkedTest(name: string, { feature, test }: Split): Split['test'] {
    const kind = typeof test === 'number' ? 'numeric' : 'category';
    if ((this.kinds.get(feature) ?? kind) !== kind)
      throw this.unsupported(`feature ${feature} as both a number and a category`);
    this.kinds.set(feature, kind);
    if (typeof test === 'number') {
      if (Number.isNaN(test)) throw this.damaged(`${name} has a threshold that is no number`);
      return Math.max(-Number.MAX_VALUE, Math.min(test, Number.MAX_VALUE)) + 0;
    }
    const greatest = test.reduce((most, code) => Math.max(most, code), 0);
    if (greatest > MAX_CATEGORY)
      throw this.unsupported(`a category above ${count(MAX_CATEGORY)}`, 'Number the categories from 0.');
    // Kernels hold a bit for each code up to the greatest.
    this.spend('categories in splits', greatest >> 5);
    return test;
  }
}
