import type { CategoryColumns, NumericColumns } from './design.js';
import type { Gram } from './gram.js';
import type { CategoryTerm, NumericTerm, Term } from './linear-model.js';

const ROUNDING = 1e-9;

/** Turns the weights of a design's columns into one term a feature, centred on the rows of `gram`. */
export function termsOf(gram: Gram, weights: Float64Array): Term[] {
  return [...gram.design.numbers, ...gram.design.categories]
    .sort((a, b) => a.feature - b.feature)
    .map((part) => (part.kind === 'numeric' ? numericTerm(part, gram, weights) : categoryTerm(part, gram, weights)));
}

function numericTerm(part: NumericColumns, { means, variances }: Gram, weights: Float64Array): NumericTerm {
  const { name, column, missingColumn, centre } = part;
  const slope = weights[column];
  const missingShare = missingColumn === undefined ? 0 : means[missingColumn];
  // A missing value was filled with the design's centre, from which the mean of a fold's rows differs a little.
  // Over all the rows the difference is only rounding, which must not pass for a weight.
  const scale = Math.sqrt(variances[column]);
  const shift = Math.abs(means[column]) > ROUNDING * scale ? means[column] / (1 - missingShare) : 0;
  const missingWeight = missingShare > 0 && missingColumn !== undefined ? weights[missingColumn] - slope * shift : 0;
  return { kind: 'numeric', name, mean: centre + shift, scale, slope, missingWeight, missingShare };
}

function categoryTerm({ name, column, levels }: CategoryColumns, { means }: Gram, weights: Float64Array): CategoryTerm {
  const term: CategoryTerm = { kind: 'category', name, levels: [], weights: [], shares: [], meanWeight: 0 };
  levels.forEach((level, at) => {
    const [weight, share] = [weights[column + at], means[column + at]];
    if (share === 0) return;
    term.levels.push(level);
    term.weights.push(weight);
    term.shares.push(share);
    term.meanWeight += weight * share;
  });
  return term;
}
