import { suggest } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { BoostingSettings } from '../ml/trees/settings.js';
import { PAYMENT } from '../tlc/codes.js';
import { SERVICES, type Service } from '../tlc/services.js';
import type { Column } from '../trips/columns.js';
import type { Step } from '../trips/steps.js';
import type { FeatureName } from './features/features.js';
import type { OwnColumn } from './features/own-columns.js';
import type { Input } from './features/trip-columns.js';
import type { Range } from './predictor.js';

export const TARGET_NAMES = ['fare', 'total', 'tip', 'duration'] as const;

/** What a model predicts: dollars, or for `duration` minutes. */
export type TargetName = (typeof TARGET_NAMES)[number];

/** Programs index by `TargetName`, so that type can't grow. Tell a target of one's own by its `own`, not by this. */
export const OWN_NAME = 'own' as TargetName;

/** Picks a model. */
export interface ModelChoice {
  /** The name of a model of one's own. It takes the place of the other two. */
  model?: string;
  /** Default `fare`. */
  target?: TargetName;
  /** The model that knows only zones and the time of departure. `duration` always is. Default false. */
  preTrip?: boolean;
}

/** All that sets one model apart from another. */
export interface Target {
  /** The name of its files. */
  id: string;
  /** `OWN_NAME` for a target of one's own. */
  name: TargetName;
  preTrip: boolean;
  /** For use after "the": "pre-trip fare". */
  label: string;
  /** An input, or one of the columns of `own`. */
  column: string;
  /** Columns without which a trip can't be learnt from or priced. */
  needs: readonly Input[];
  services: readonly Service[];
  /** The trips that it learns from and is tested on, as SQL over silver and in words, and any column that takes. */
  where?: { sql: string; about: string; needs?: Input };
  /** Those that don't vary among the training trips are left out. */
  features: readonly string[];
  /** A feature that is a first estimate. The models learn only what to add to it. */
  offset?: FeatureName;
  /** Whether there is any amount, and how much, are learnt apart and multiplied. */
  twoPart?: boolean;
  split: 'random' | 'latest-months';
  /** The most trips to train on in this process, if that is fewer than the memory budget allows. */
  maxRows?: number;
  /** The most trips for MLlib to train on. Default: all. */
  maxSparkRows?: number;
  /** Settings of the boosted trees, in place of those chosen for the number of trips. */
  boosting?: BoostingSettings;
  own?: OwnTarget;
}

/** What a model of one's own knows of its columns. It is stored with the model. */
export interface OwnTarget {
  /** The target, and the features that taxilab doesn't define. */
  columns: OwnColumn[];
  /** The derivations and joins that give the features, each with the columns that it adds. */
  steps: { step: Step; adds: Column[] }[];
  /** Silver's columns from which the features among `columns` come. */
  reads: string[];
  range: Range;
  /** The target's standard deviation. */
  spread: number;
}

const TAXIS: readonly Service[] = ['yellow', 'green'];
const SAMPLE_ROWS = 1_000_000;

const ZONES = ['pickup_zone_id', 'dropoff_zone_id'] as const;
const WHERE_AND_WHEN = [...ZONES, 'pickup_hour', 'weekday', 'year', 'service'] as const;
const AS_DRIVEN = ['distance_miles', 'duration_min', 'speed_mph', 'passengers', 'vendor', 'rate_code'] as const;
const ROUTE = ['route_fare', 'route_miles', 'route_minutes', 'route_mph', 'route_trips'] as const;

const METERED = ['tariff', ...AS_DRIVEN, 'payment_type', ...WHERE_AND_WHEN, 'license', 'tariff_period'] as const;

/** Prices that no tariff sets drift, and by this a later trip is priced as in the last month that was learnt. */
const DRIFT = 'year_month';

const fare: Target = {
  id: 'fare',
  name: 'fare',
  preTrip: false,
  label: 'fare',
  column: 'fare',
  needs: ['distance_miles'],
  services: SERVICES,
  features: [...METERED, DRIFT],
  offset: 'tariff',
  split: 'random',
};

const total: Target = {
  ...fare,
  id: 'total',
  name: 'total',
  label: 'total',
  column: 'total',
  features: METERED,
  services: TAXIS,
  split: 'latest-months',
  maxRows: SAMPLE_ROWS,
};

const tip: Target = {
  id: 'tip',
  name: 'tip',
  preTrip: false,
  label: 'taxi tip',
  column: 'tip',
  needs: ['fare'],
  services: TAXIS,
  where: {
    sql: `payment_type = ${PAYMENT.card}`,
    about: 'paid by card, since cash tips are not recorded',
    needs: 'payment_type',
  },
  features: ['fare', 'tolls', ...AS_DRIVEN, ...WHERE_AND_WHEN, 'tariff_period'],
  split: 'random',
  maxRows: SAMPLE_ROWS,
};

const forHireTip: Target = {
  ...tip,
  id: 'tip-for-hire',
  label: 'for-hire tip',
  services: ['fhvhv'],
  where: undefined,
  features: [...tip.features, 'license'],
  twoPart: true,
};

/** A quote is for a trip that takes place, so cancelled starts and meters left running are no guide to it. */
const TOOK_PLACE = {
  sql: 'coalesce(distance_miles BETWEEN 0.1 AND 100, true) AND coalesce(duration_min BETWEEN 1 AND 180, true)',
  about: 'of 0.1 to 100 miles and 1 to 180 minutes',
};

/** The same target, known only from zones and the time of departure. */
function beforeTheTrip(target: Target): Target {
  const { where } = target;
  return {
    ...target,
    id: `${target.id}-pre-trip`,
    preTrip: true,
    label: `pre-trip ${target.label}`,
    needs: ZONES,
    where: where
      ? { ...where, sql: `${where.sql} AND ${TOOK_PLACE.sql}`, about: `${TOOK_PLACE.about}, ${where.about}` }
      : TOOK_PLACE,
    features: [...ROUTE, ...WHERE_AND_WHEN, 'month', 'is_working_day', 'tariff_period'],
    offset: target.offset && 'route_fare',
    maxRows: SAMPLE_ROWS,
  };
}

const quotedFare = beforeTheTrip(fare);

const duration: Target = {
  ...quotedFare,
  id: 'duration',
  name: 'duration',
  label: 'duration',
  column: 'duration_min',
  offset: 'route_minutes',
};

export const TARGETS = {
  fare,
  'fare-pre-trip': { ...quotedFare, features: [...quotedFare.features, DRIFT] },
  duration,
  total,
  'total-pre-trip': beforeTheTrip(total),
  tip,
  'tip-pre-trip': beforeTheTrip(tip),
  'tip-for-hire': forHireTip,
  'tip-for-hire-pre-trip': beforeTheTrip(forHireTip),
} satisfies Record<string, Target>;

/** The targets that a choice stands for: one, or for tips one for taxis and one for for-hire trips. */
export function targetsOf({ target = 'fare', preTrip = false }: { target?: string; preTrip?: boolean }): Target[] {
  const found = Object.values(TARGETS).filter(
    (candidate) => candidate.name === target && (candidate.preTrip === preTrip || target === 'duration'),
  );
  if (found.length === 0) throw new InputError(`There is no target "${target}".`, suggest(target, TARGET_NAMES));
  return found;
}

/** Where in a workspace the model of a target is kept. */
export function modelFile({ id }: Pick<Target, 'id'>): string {
  return `models/${id}.json`;
}

/** The standard target of this name, if it is one. */
export function standardTarget(id: string): Target | undefined {
  return Object.values(TARGETS).find((target) => target.id === id.toLowerCase());
}

/** How to train a model again, as the start of a sentence. */
export function retraining({ id }: Pick<Target, 'id'>): string {
  const standard = standardTarget(id);
  if (!standard) return `Run the \`fit\` or \`taxilab train --name\` that made ${id}`;
  const { name, preTrip } = standard;
  return `Run \`taxilab train${name === 'fare' ? '' : ` --target ${name}`}${preTrip && name !== 'duration' ? ' --pre-trip' : ''}\``;
}

/** The columns of one's own that a target reads. */
export function ownColumnsOf({ own }: Pick<Target, 'own'>): OwnColumn[] {
  return own?.columns ?? [];
}

/** True if a target is a yes or a no, and a prediction its chance. */
export function isYesNo({ own, column }: Pick<Target, 'own' | 'column'>): boolean {
  return own?.columns.find(({ name }) => name === column)?.type === 'boolean';
}
