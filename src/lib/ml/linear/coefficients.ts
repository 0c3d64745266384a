import { MISSING_LEVEL, type LinearModel, type Term } from './linear-model.js';

/** The weight of one column of a linear model: a number, a level of a category, or the fact that a value is missing. */
export interface Coefficient {
  feature: string;
  /** The category's code, `MISSING_LEVEL` for a missing value of either kind, and null for a number itself. */
  level: number | null;
  /** The change in the score for one unit of the column. */
  weight: number;
  /** The change in the score for one standard deviation of the column, which makes columns comparable. */
  standardised: number;
  /** The share of the training rows that the weight applies to. */
  share: number;
}

/** The coefficients that aren't zero, the largest standardised one first. */
export function standardisedCoefficients(model: LinearModel): Coefficient[] {
  return model.terms
    .flatMap(coefficientsOf)
    .filter(({ standardised }) => standardised !== 0)
    .sort((a, b) => Math.abs(b.standardised) - Math.abs(a.standardised));
}

function coefficientsOf(term: Term): Coefficient[] {
  const feature = term.name;
  const indicator = (level: number, weight: number, share: number): Coefficient => ({
    feature,
    level,
    weight,
    standardised: weight * Math.sqrt(share * (1 - share)),
    share,
  });
  if (term.kind === 'category') {
    return term.levels.map((level, at) => indicator(level, term.weights[at], term.shares[at]));
  }
  return [
    { feature, level: null, weight: term.slope, standardised: term.slope * term.scale, share: 1 - term.missingShare },
    indicator(MISSING_LEVEL, term.missingWeight, term.missingShare),
  ];
}
