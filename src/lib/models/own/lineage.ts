// Which columns a column is worked out from.

import { findColumn, wordsIn, type Column } from '../../trips/columns.js';
import type { Step } from '../../trips/steps.js';
import type { View } from '../../trips/view-types.js';
import { historyOf } from '../../trips/view.js';
import { inputsOf, isFeatureName } from '../features/features.js';

/** Silver's columns that are sums or ratios of others. */
const MADE_OF = new Map(
  Object.entries({
    total: 'fare tip tolls extra mta_tax improvement_surcharge congestion_surcharge airport_fee cbd_congestion_fee',
    duration_min: 'pickup_at dropoff_at',
    speed_mph: 'distance_miles duration_min',
    sales_tax: 'fare',
    black_car_fund: 'fare',
    pickup_hour: 'pickup_at',
    weekday: 'pickup_at',
    is_weekend: 'weekday',
    pickup_zone: 'pickup_zone_id',
    dropoff_zone: 'dropoff_zone_id',
    pickup_borough: 'pickup_zone_id',
    dropoff_borough: 'dropoff_zone_id',
    is_airport: 'pickup_zone_id dropoff_zone_id',
  }).map(([name, parts]) => [name, parts.split(' ')]),
);

/** A step that adds columns, with those that it adds and reads. */
export interface Addition {
  step: Step;
  adds: Column[];
  reads: string[];
}

export class Lineage {
  readonly additions: Addition[];

  constructor(view: View) {
    this.additions = historyOf(view).flatMap(({ step, from, view: { columns } }) => {
      if (step.kind !== 'derive' && step.kind !== 'join') return [];
      const words = wordsIn(step.kind === 'derive' ? step.sql : step.on);
      const reads = from.columns.map(({ name }) => name).filter((name) => words.includes(name.toLowerCase()));
      return [{ step, adds: columns.slice(from.columns.length), reads }];
    });
  }

  /** The step that added a column, if any did. */
  additionOf(name: string): Addition | undefined {
    return this.additions.find(({ adds }) => findColumn(adds, name));
  }

  /** The columns that a column or a feature is directly worked out from. */
  partsOf(name: string): string[] {
    const inputs = isFeatureName(name) ? inputsOf([name]).filter((input) => input !== name) : [];
    return this.additionOf(name)?.reads ?? MADE_OF.get(name) ?? inputs;
  }

  /** The names, and all that they are worked out from, however indirectly. */
  sourcesOf(...names: string[]): string[] {
    return [...new Set(names.flatMap((name) => [name, ...this.sourcesOf(...this.partsOf(name))]))];
  }
}
