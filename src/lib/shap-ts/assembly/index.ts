// TreeSHAP in one pass over each tree, after Linear TreeSHAP (Yu et al., 2022), with Owen's (1972) integral in place
// of its polynomial arithmetic.
//
// Along the path to a leaf, let z be the share of the cover that a feature's splits let through, and o be 1 if the row
// passes them all, else 0. Each feature has the factor f(t) = (1 − t)·z + t·o. With P(t) the leaf's value times all
// factors, the leaf gives a feature the integral over [0, 1] of P·(o − z)/f. That is a polynomial, so quadrature is
// exact. Products go down the tree and their sums come back up; at each split, its feature is credited with the sum
// from below times the change in (o − z)/f, and over a path these changes add up to the leaf's own term.
import { listRows } from '../../ml/trees/assembly/lists';
import { PackedNode, rootOf } from '../../ml/trees/assembly/route';

const TASK_ROWS: usize = 32;

/** What the splits above a node have made of a feature. */
@unmanaged
class PathState {
  share: f64;
  /** A bit for each row that has passed them all. */
  passing: u32;
}

/** For a pair of points: the left and right child's factors, then their credits. */
const TERM_BYTES: usize = 64;

// The task under way. Each thread has globals of its own.
let rowCount: u32 = 0;
let slabRows: usize = 0;
let columns: usize = 0;
let contributions: usize = 0;
let rowList: usize = 0;
let pathStates: usize = 0;
let points: usize = 0;
let weights: usize = 0;
/** The bytes of a polynomial, which is held as its values at the points. */
let polynomialBytes: usize = 0;

/** Explains a task's rows. The arguments up to `scratchBytes` are those of ml/trees/row-batches.ts. */
export function explain(
  task: u32,
  thread: i32,
  taskRows: u32,
  rows: u32,
  rowsInSlab: u32,
  inputs: usize,
  outputs: usize,
  scratch: usize,
  scratchBytes: usize,
  ensemble: usize,
  trees: i32,
  features: i32,
  pairs: i32,
  quadraturePoints: usize,
  quadratureWeights: usize,
): void {
  rowCount = min(taskRows, rows - task * taskRows);
  slabRows = rowsInSlab;
  columns = inputs + task * taskRows * 4;
  contributions = outputs + task * taskRows * 8;
  points = quadraturePoints;
  weights = quadratureWeights;
  polynomialBytes = pairs * 16;
  rowList = scratch + thread * scratchBytes;
  pathStates = rowList + 2 * TASK_ROWS;
  const products = pathStates + features * 16;
  const free = products + TASK_ROWS * polynomialBytes;

  listRows(rowList, rowCount);
  for (let feature = 0; feature < features; feature++) setPath(pathOf(feature), 1, u32.MAX_VALUE);
  for (let tree = 0; tree < trees; tree++) {
    for (let at = products; at < free; at += 16) v128.store(at, f64x2.splat(1));
    visit(rootOf(ensemble, tree), products, free);
  }
}

/** Takes each row's product of factors down to a node, and replaces it with the sum of P over the leaves below. */
function visit(node: PackedNode, products: usize, free: usize): void {
  if (node.isLeaf) return;
  const leftProducts = free;
  const rightProducts = leftProducts + TASK_ROWS * polynomialBytes;
  const terms = rightProducts + TASK_ROWS * polynomialBytes;
  const termsOfRows = terms + 3 * 4 * polynomialBytes;
  const below = termsOfRows + 4 * TASK_ROWS;

  const path = pathOf(node.feature);
  const share = path.share;
  const passing = path.passing;
  const goingLeft = rowsGoingLeft(node);
  const leftRatio = node.cover > 0 ? node.left.cover / node.cover : 0.5;
  const rightRatio = node.cover > 0 ? node.right.cover / node.cover : 0.5;

  // A row has failed an earlier split on this feature (case 0), or goes right (1) or left (2).
  const caseBytes = 4 * polynomialBytes;
  writeTerms(node.left, share, leftRatio, terms, terms + 2 * caseBytes, terms + caseBytes);
  writeTerms(node.right, share, rightRatio, terms + 16, terms + 16 + caseBytes, terms + 16 + 2 * caseBytes);
  for (let row: u32 = 0; row < rowCount; row++) {
    store<usize>(termsOfRows + row * 4, terms + (((passing >> row) & 1) << ((goingLeft >> row) & 1)) * caseBytes);
  }

  multiplyDown(products, leftProducts, rightProducts, termsOfRows);
  setPath(path, share * leftRatio, passing & goingLeft);
  visit(node.left, leftProducts, below);
  setPath(path, share * rightRatio, passing & ~goingLeft);
  visit(node.right, rightProducts, below);
  setPath(path, share, passing);
  sumUp(products, leftProducts, rightProducts, termsOfRows, contributions + node.feature * slabRows * 8);
}

function rowsGoingLeft(split: PackedNode): u32 {
  const column = columns + split.feature * slabRows * 4;
  let bits: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row += 8) bits |= split.sides(column, rowList + row * 2) << row;
  return bits;
}

/** Writes a child's factor and credit for the rows that failed earlier, that go to it, and that go the other way. */
function writeTerms(child: PackedNode, share: f64, ratio: f64, failed: usize, taken: usize, refused: usize): void {
  const one = f64x2.splat(1);
  const value = f64x2.splat(child.isLeaf ? child.value : 1);
  const before = f64x2.splat(share);
  const after = f64x2.splat(share * ratio);
  for (let pair: usize = 0, at: usize = 0; pair < polynomialBytes; pair += 16, at += TERM_BYTES) {
    const t = v128.load(points + pair);
    const weight = v128.load(weights + pair);
    const rest = f64x2.sub(one, t);
    const perOld = f64x2.div(one, f64x2.add(f64x2.mul(rest, before), t));
    const ifRefused = f64x2.mul(rest, after);
    const ifTaken = f64x2.add(ifRefused, t);
    const scale = f64x2.mul(value, perOld);
    const oldCredit = f64x2.mul(f64x2.sub(one, before), perOld);

    v128.store(failed + at, f64x2.mul(value, f64x2.splat(ratio)));
    v128.store(failed + at, f64x2.splat(0), 32);
    v128.store(taken + at, f64x2.mul(ifTaken, scale));
    v128.store(taken + at, f64x2.mul(weight, f64x2.sub(f64x2.div(f64x2.sub(one, after), ifTaken), oldCredit)), 32);
    v128.store(refused + at, f64x2.mul(ifRefused, scale));
    v128.store(refused + at, f64x2.mul(weight, f64x2.sub(f64x2.div(f64x2.neg(one), rest), oldCredit)), 32);
  }
}

function multiplyDown(products: usize, left: usize, right: usize, termsOfRows: usize): void {
  const bytes = polynomialBytes;
  let at: usize = 0;
  for (let row: u32 = 0, rows = rowCount; row < rows; row++) {
    let terms = load<usize>(termsOfRows + row * 4);
    for (const end = at + bytes; at < end; at += 16, terms += TERM_BYTES) {
      const product = v128.load(products + at);
      v128.store(left + at, f64x2.mul(product, v128.load(terms)));
      v128.store(right + at, f64x2.mul(product, v128.load(terms, 16)));
    }
  }
}

function sumUp(sums: usize, left: usize, right: usize, termsOfRows: usize, credits: usize): void {
  const bytes = polynomialBytes;
  let at: usize = 0;
  for (let row: u32 = 0, rows = rowCount; row < rows; row++) {
    let terms = load<usize>(termsOfRows + row * 4);
    let credit = f64x2.splat(0);
    for (const end = at + bytes; at < end; at += 16, terms += TERM_BYTES) {
      const leftSum = v128.load(left + at);
      const rightSum = v128.load(right + at);
      v128.store(sums + at, f64x2.add(leftSum, rightSum));
      const both = f64x2.add(f64x2.mul(leftSum, v128.load(terms, 32)), f64x2.mul(rightSum, v128.load(terms, 48)));
      credit = f64x2.add(credit, both);
    }
    const total = f64x2.extract_lane(credit, 0) + f64x2.extract_lane(credit, 1);
    store<f64>(credits + row * 8, load<f64>(credits + row * 8) + total);
  }
}

function pathOf(feature: i32): PathState {
  return changetype<PathState>(pathStates + feature * 16);
}

function setPath(path: PathState, share: f64, passing: u32): void {
  path.share = share;
  path.passing = passing;
}
