import { InputError } from '../core/errors.js';
import { listOf } from '../core/format.js';
import { PAYMENT } from '../tlc/codes.js';
import { SERVICES, type Service } from '../tlc/services.js';
import type { FeatureName } from './features/features.js';
import type { Input } from './features/trip-columns.js';

export const TARGET_NAMES = ['fare', 'total', 'tip', 'duration'] as const;

/** What a model predicts: dollars, or for `duration` minutes. */
export type TargetName = (typeof TARGET_NAMES)[number];

/** Picks a model. */
export interface ModelChoice {
  /** Default `fare`. */
  target?: TargetName;
  /** The model that knows only zones and the time of departure. `duration` always is. Default false. */
  preTrip?: boolean;
}

/** All that sets one model apart from another. */
export interface Target {
  /** The name of its files. */
  id: string;
  name: TargetName;
  preTrip: boolean;
  /** For use after "the": "pre-trip fare". */
  label: string;
  column: Input;
  /** Columns without which a trip can't be learnt from or priced. */
  needs: readonly Input[];
  services: readonly Service[];
  /** The trips that it learns from and is tested on, as SQL over silver and in words, and any column that takes. */
  where?: { sql: string; about: string; needs?: Input };
  /** Those that don't vary among the training trips are left out. */
  features: readonly FeatureName[];
  /** A feature that is a first estimate. The models learn only what to add to it. */
  offset?: FeatureName;
  /** Whether there is any amount, and how much, are learnt apart and multiplied. */
  twoPart?: boolean;
  split: 'random' | 'latest-months';
  /** The most trips to train on in this process, if that is fewer than the memory budget allows. */
  maxRows?: number;
  /** The most trips for MLlib to train on. Default: all. */
  maxClusterRows?: number;
}

const TAXIS: readonly Service[] = ['yellow', 'green'];
const SAMPLE_ROWS = 1_000_000;

const ZONES = ['pickup_zone_id', 'dropoff_zone_id'] as const;
const WHERE_AND_WHEN = [...ZONES, 'pickup_hour', 'weekday', 'year', 'service'] as const;
const AS_DRIVEN = ['distance_miles', 'duration_min', 'speed_mph', 'passengers', 'vendor', 'rate_code'] as const;
const ROUTE = ['route_fare', 'route_miles', 'route_minutes', 'route_mph', 'route_trips'] as const;

const fare: Target = {
  id: 'fare',
  name: 'fare',
  preTrip: false,
  label: 'fare',
  column: 'fare',
  needs: ['distance_miles'],
  services: SERVICES,
  features: ['tariff', ...AS_DRIVEN, 'payment_type', ...WHERE_AND_WHEN, 'license', 'tariff_period'],
  offset: 'tariff',
  split: 'random',
};

const total: Target = {
  ...fare,
  id: 'total',
  name: 'total',
  label: 'total',
  column: 'total',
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
    features: [...ROUTE, ...WHERE_AND_WHEN, 'month', 'tariff_period'],
    offset: target.offset && 'route_fare',
    maxRows: SAMPLE_ROWS,
  };
}

const duration: Target = {
  ...beforeTheTrip(fare),
  id: 'duration',
  name: 'duration',
  label: 'duration',
  column: 'duration_min',
  offset: 'route_minutes',
};

export const TARGETS = {
  fare,
  'fare-pre-trip': beforeTheTrip(fare),
  duration,
  total,
  'total-pre-trip': beforeTheTrip(total),
  tip,
  'tip-pre-trip': beforeTheTrip(tip),
  'tip-for-hire': forHireTip,
  'tip-for-hire-pre-trip': beforeTheTrip(forHireTip),
} satisfies Record<string, Target>;

/** The targets that a choice stands for: one, or for tips one for taxis and one for for-hire trips. */
export function targetsOf({ target = 'fare', preTrip = false }: ModelChoice): Target[] {
  const found = Object.values(TARGETS).filter(
    (candidate) => candidate.name === target && (candidate.preTrip === preTrip || target === 'duration'),
  );
  if (found.length === 0) throw new InputError(`There is no target "${target}".`, `Use ${listOf(TARGET_NAMES, 'or')}.`);
  return found;
}

/** Where in a workspace the model of a target is kept. */
export function modelFile({ id }: Pick<Target, 'id'>): string {
  return `models/${id}.json`;
}

/** The command that trains a target. */
export function trainCommand({ name, preTrip }: Pick<Target, 'name' | 'preTrip'>): string {
  const target = name === 'fare' ? '' : ` --target ${name}`;
  return `taxilab train${target}${preTrip && name !== 'duration' ? ' --pre-trip' : ''}`;
}
