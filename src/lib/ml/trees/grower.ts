import { randomInteger, seededRandom } from '../../core/random.js';
import { MAX_BINS } from './binning.js';
import type { BoostingSettings } from './settings.js';
import { Node, type Fit, type TrainingTeam } from './structs.js';

/** A tree as the kernels left it. It is valid until the next one is grown. */
export interface GrownTree {
  /** Parents come before their children. */
  splits: Node[];
  leaves: Node[];
  childrenOf: (split: Node) => [Node, Node];
}

/** Large nodes have their histograms built in parts, so that each thread gets a few; merging smaller parts won't pay. */
const PARTS_PER_THREAD = 3;
const MIN_PART_ROWS = 2 ** 13;

/** The share of the leaves still to come for which candidates are expanded ahead. More would often be in vain. */
const LOOKAHEAD = 1 / 8;

/**
 * Grows trees best split first (Shi, 2007).
 *
 * Splitting one node at a time would leave threads idle and read each block's columns again for each node. So nodes
 * that are likely to be split are expanded together, ahead of their turn. One whose turn never comes stays a leaf.
 */
export class Grower {
  private readonly nodes: Node[] = [];
  private nodesInUse = 0;
  private readonly histograms: number[] = [];
  private freeHistograms: number[] = [];
  private readonly list: Uint32Array;

  constructor(
    private readonly team: TrainingTeam,
    private readonly fit: Fit,
    private readonly blockCount: number,
    private readonly settings: Required<BoostingSettings>,
  ) {
    const words = 2 * (settings.maxLeaves + PARTS_PER_THREAD * team.threads);
    this.list = team.view(Uint32Array, team.allocate(4 * words), words);
  }

  /** Grows a tree on the rows and gradients that the kernel `startTree` has prepared. */
  grow(seed: number, rows: number): GrownTree {
    const { maxLeaves, maxDepth } = this.settings;
    this.nodesInUse = 0;
    this.freeHistograms = [...this.histograms];
    const root = this.newNode(0, seed, rows, 0);
    this.examine([root]);

    const splits: Node[] = [];
    const leaves = new Set([root]);
    // With room for every split that the depth allows, their order doesn't matter, and a whole level goes at once.
    const byLevel = maxLeaves >= 2 ** maxDepth;
    const candidates = root.gain > 0 ? [{ node: root, gain: root.gain }] : [];
    while (candidates.length > 0 && leaves.size < maxLeaves) {
      if (candidates[0].node.firstChild === 0) {
        const likely = byLevel ? candidates : candidates.slice(0, Math.ceil((maxLeaves - leaves.size) * LOOKAHEAD));
        this.expand(likely.map(({ node }) => node).filter((node) => node.firstChild === 0));
      }
      for (const { node } of candidates.splice(0, byLevel ? Infinity : 1)) {
        splits.push(node);
        leaves.delete(node);
        for (const child of this.childrenOf(node)) {
          leaves.add(child);
          const { gain } = child;
          if (gain === 0) continue;
          const place = byLevel ? candidates.length : candidates.findLastIndex((other) => other.gain >= gain) + 1;
          candidates.splice(place, 0, { node: child, gain });
        }
      }
    }
    return { splits, leaves: [...leaves], childrenOf: (split) => this.childrenOf(split) };
  }

  /** Puts nodes where a kernel can read them, until the next call, and returns the address. */
  listNodes(nodes: readonly Node[]): number {
    this.list.set(nodes.map((node) => node.pointer));
    return this.list.byteOffset;
  }

  private childrenOf({ firstChild }: Node): [Node, Node] {
    return [this.nodes[firstChild], this.nodes[firstChild + 1]];
  }

  /** Gives nodes their children, and finds the children's best splits. */
  private expand(parents: readonly Node[]): void {
    const { maxDepth, minLeafRows } = this.settings;
    const toExamine = [];
    for (const parent of parents) {
      const random = seededRandom(parent.seed);
      const depth = parent.depth + 1;
      const left = this.newNode(depth, randomInteger(random, 2 ** 32), parent.leftRows, parent.leftValue);
      const right = this.newNode(depth, randomInteger(random, 2 ** 32), parent.rows - left.rows, parent.rightValue);
      parent.firstChild = left.id;

      // Only the smaller child's rows are read: the larger one's histogram is what they leave of the parent's.
      const [smaller, larger] = left.rows <= right.rows ? [left, right] : [right, left];
      if (depth < maxDepth && larger.rows >= 2 * minLeafRows) {
        larger.histogram = parent.histogram;
        smaller.sibling = larger.pointer;
        toExamine.push(smaller);
      } else {
        this.freeHistograms.push(parent.histogram);
      }
    }
    this.team.run('partition', this.blockCount, this.fit.pointer, this.listNodes(parents), parents.length);
    this.examine(toExamine);
  }

  private examine(nodes: readonly Node[]): void {
    const { team, fit } = this;
    const rows = nodes.reduce((sum, node) => sum + node.rows, 0);
    const partRows = Math.max(MIN_PART_ROWS, rows / (PARTS_PER_THREAD * team.threads));
    let tasks = 0;
    for (const node of nodes) {
      const parts = Math.min(Math.ceil(node.rows / partRows), fit.trainingBlocks);
      node.parts = node.partsLeft = parts;
      node.histogram = this.freeHistograms.pop() ?? this.newHistogram();
      if (parts > 1) team.view(Float64Array, node.histogram, fit.histogramBytes / 8).fill(0);
      for (let part = 0; part < parts; part++, tasks++) {
        this.list[2 * tasks] = node.pointer;
        this.list[2 * tasks + 1] = part;
      }
    }
    team.run('examine', tasks, fit.pointer, this.list.byteOffset);
  }

  private newNode(depth: number, seed: number, rows: number, value: number): Node {
    const id = this.nodesInUse++;
    this.nodes[id] ??= Node.allocate(this.team, [{ id, goesLeft: this.team.allocate(MAX_BINS + 1) }])[0];
    const node = this.nodes[id];
    node.depth = depth;
    node.seed = seed;
    node.rows = rows;
    node.value = value;
    node.gain = node.firstChild = node.sibling = 0;
    return node;
  }

  private newHistogram(): number {
    const histogram = this.team.allocate(this.fit.histogramBytes);
    this.histograms.push(histogram);
    return histogram;
  }
}
