import type { Dataset } from '../../../ml/dataset.js';
import { standardisedCoefficients } from '../../../ml/linear/coefficients.js';
import type { LinearModel } from '../../../ml/linear/linear-model.js';
import type { GridPoint, LinearSearch } from '../../../ml/linear/search.js';
import type { Zone } from '../../../tlc/zones/zone.js';
import { coefficientName, type StudyFeature } from './study-features.js';

/** A linear model's search and weights, as the report shows them. */
export interface LinearPart {
  /** What it predicts: "Size of the tip". */
  name: string;
  link: LinearModel['link'];
  /** How many trips it learnt from. */
  trips: number;
  folds: number;
  grid: GridPoint[];
  best: GridPoint;
  /** Its columns after one-hot encoding, and how many of them have a weight. */
  columns: number;
  kept: number;
  /** The largest standardised weights, the largest first, among those that rest on `FEWEST_TRIPS_A_WEIGHT` or more. */
  coefficients: { name: string; weight: number; standardised: number }[];
}

const STORED_COEFFICIENTS = 50;

/** One freak tip gives a rare corridor a large weight, which says nothing about the corridor. */
export const FEWEST_TRIPS_A_WEIGHT = 30;

export function linearPart(
  name: string,
  { grid, best, model }: LinearSearch,
  context: { data: Dataset; folds: number; features: readonly StudyFeature[]; zones: readonly Zone[] },
): LinearPart {
  const { data, folds, features, zones } = context;
  const ranked = standardisedCoefficients(model);
  const grounded = ranked.filter(({ share }) => Math.round(share * data.rows) >= FEWEST_TRIPS_A_WEIGHT);
  const widths = model.terms.map((term) => (term.kind === 'category' ? term.levels.length : term.missingShare ? 2 : 1));
  return {
    name,
    link: model.link,
    trips: data.rows,
    folds,
    grid,
    best,
    columns: widths.reduce((sum, width) => sum + width, 0),
    kept: ranked.length,
    coefficients: grounded.slice(0, STORED_COEFFICIENTS).map((coefficient) => ({
      name: coefficientName(features, coefficient, zones),
      weight: coefficient.weight,
      standardised: coefficient.standardised,
    })),
  };
}
