// The records that the kernels share with JavaScript. ../structs.ts declares the same fields in the same order.

export enum Loss {
  Squared,
  Huber,
  Logistic,
  Poisson,
  Quantile,
}

/** A bin of a histogram is two i64: the sum of gradients, and the sum of hessians above the count of rows. */
export const BIN_BYTES: usize = 16;

/** A training row's record is its gradient and hessian, as i32, and then its bin of each bundle, as u16. */
export const RECORD_BINS: usize = 8;

/** The settings and layout of one fit. */
@unmanaged
export class Fit {
  base: f64;
  huberDelta: f64;
  level: f64;
  l2: f64;
  categorySmoothing: f64;
  categoryL2: f64;
  /** Gradients and hessians are whole multiples of these, so their sums are exact in any order. */
  gradientUnit: f64;
  hessianUnit: f64;

  loss: Loss;
  minLeafRows: i32;
  minGroupRows: i32;
  maxSplitCategories: i32;
  featuresPerSplit: i32;
  featureCount: i32;
  features: usize;
  /** Training blocks come first, then validation blocks. */
  trainingBlocks: i32;
  blocks: usize;
  recordBytes: usize;
  histogramBytes: usize;
  /** How many low bits of a bin's second half count its rows. */
  countBits: i32;
  scratch: usize;
  scratchBytes: usize;

  feature(at: i32): FeatureLayout {
    return changetype<FeatureLayout>(this.features + at * ((offsetof<FeatureLayout>() + 7) & ~7));
  }

  block(at: i32): Block {
    return changetype<Block>(this.blocks + at * ((offsetof<Block>() + 7) & ~7));
  }

  scratchOf(thread: i32): usize {
    return this.scratch + thread * this.scratchBytes;
  }
}

@unmanaged
export class FeatureLayout {
  isCategory: i32;
  /** Its bins, the one for missing values included. */
  bins: i32;
  /** Its bundle (see ../bundles.ts): the place in a record, the bins in a histogram, and what one of its own counts. */
  bundle: i32;
  firstBin: i32;
  bundleBins: i32;
  stride: i32;
  /** The bytes that it takes in a row of a block's columns, and those that the features before it take. */
  width: usize;
  bytesBefore: usize;
}

/** Up to 32,768 consecutive rows. They are partitioned within their block, so threads never exchange rows. */
@unmanaged
export class Block {
  /** What `measureBlock` found. */
  loss: f64;
  /** What `startTree` found: the largest residual, or for the Poisson loss the largest of `scores`. */
  reach: f64;

  firstRow: u32;
  rows: u32;
  /** The bins column by column, for partitioning. */
  columns: usize;
  targets: usize;
  /** 0 if every row weighs 1. */
  weights: usize;
  /** Each row's offset, plus its leaves so far. */
  scores: usize;
  /** The bins row by row, for histograms; validation blocks have none. */
  records: usize;
  /** Two lists of row numbers, as u16, in which each node's rows lie together. Depths use them in turn. */
  orders: usize;
  spans: usize;

  column(feature: FeatureLayout): usize {
    return this.columns + feature.bytesBefore * this.rows;
  }

  weight(row: u32): f64 {
    return this.weights === 0 ? 1 : load<f32>(this.weights + row * 4);
  }

  order(depth: i32): usize {
    return this.orders + (depth & 1) * 2 * this.rows;
  }

  /** Where a node's rows lie in the order: those drawn for this tree. */
  drawn(node: i32): Span {
    return changetype<Span>(this.spans + node * 8);
  }

  /** The same for the rows that are only scored. */
  passive(node: i32): Span {
    return changetype<Span>(this.spans + node * 8 + 4);
  }
}

@unmanaged
export class Span {
  start: u16;
  end: u16;

  set(start: usize, end: usize): void {
    this.start = <u16>start;
    this.end = <u16>end;
  }
}

/** A node of the tree being grown. */
@unmanaged
export class Node {
  /** What it adds to the score as a leaf. */
  value: f64;
  /** Of its best split: the gain, 0 if there is none, and the children's values. */
  gain: f64;
  leftValue: f64;
  rightValue: f64;

  id: i32;
  depth: i32;
  seed: u32;
  histogram: usize;
  /** The larger sibling, whose histogram is still the parent's; 0 for the root. */
  sibling: usize;
  /** The tasks that share the building of its histogram, and how many of them are unfinished. */
  parts: i32;
  partsLeft: i32;
  /** The id of the left child. The right one's is next. */
  firstChild: i32;
  rows: i32;
  /** Of its best split: the feature, the last bin on the left if it is numeric, and a byte for each bin's side. */
  feature: i32;
  bin: i32;
  leftRows: i32;
  goesLeft: usize;
}
