import { InputError } from '../../core/errors.js';
import { count, listOf, percent } from '../../core/format.js';
import { sqlNumber } from '../../engine/dialect.js';
import { KM_PER_MILE, type BronzeField } from '../bronze-schema.js';

/** What a rule's SQL may ask of the file that it judges. */
export interface RuleContext {
  has(field: BronzeField): boolean;
  /** Holds if the pickup has a time of day. */
  isTimed: string;
  /** Holds if `time` lies more than `days` outside the file's period. */
  outsidePeriod(time: string, days: number): string;
  /** Holds for a row that a comparison with the other rows has marked so. */
  markedAs(reason: 'refund' | 'duplicate'): string;
  /** Holds if the fare lies outside its service's fences. */
  outsideFences: string;
}

interface Rule {
  /** The rule is skipped for a file that lacks one of these columns. */
  needs: BronzeField[];
  /** Its limit when it is on. A rule without one is simply on or off. */
  limit?: number;
  /** True for a rule that is off until it is asked for. */
  optional?: true;
  about(limit: number): string;
  /** Portable SQL over a bronze row. A null keeps the row. */
  rejects(limit: number, file: RuleContext): string;
}

const amount = (limit: number) => (Number.isInteger(limit) ? count(limit) : String(limit));

const missing = (field: BronzeField, what: string): Rule => ({
  needs: [field],
  about: () => `No ${what}`,
  rejects: () => `${field} IS NULL`,
});

const notPositive = (field: BronzeField, what: string): Rule => ({
  needs: [field],
  about: () => `${what} of zero or less`,
  rejects: () => `${field} <= 0`,
});

const bound = (field: BronzeField, side: '<' | '>', limit: number, about: string, perUnit = 1): Rule => ({
  needs: [field],
  limit,
  optional: true,
  about: (value) => about.replace('#', amount(value)),
  rejects: (value) => `${field} ${side} ${sqlNumber(value / perUnit)}`,
});

const RULES = {
  malformed: {
    needs: [],
    about: () => 'A line or a cell that can’t be read',
    rejects: () => 'malformed IS NOT NULL',
  },
  missing_time: {
    needs: ['pickup_at'],
    about: () => 'No pickup or drop-off time',
    rejects: (_, file) => (file.has('dropoff_at') ? 'pickup_at IS NULL OR dropoff_at IS NULL' : 'pickup_at IS NULL'),
  },
  missing_distance: missing('distance_miles', 'distance'),
  missing_fare: { ...missing('fare', 'fare'), rejects: () => 'fare IS NULL AND stand_in IS NULL' },
  out_of_period: {
    needs: ['pickup_at'],
    limit: 31,
    about: (days) => `Dated more than ${amount(days)} days outside its file’s period`,
    rejects: (days, file) => `${file.outsidePeriod('pickup_at', days)} OR ${file.outsidePeriod('dropoff_at', days)}`,
  },
  refund: {
    needs: ['pickup_at', 'fare'],
    about: () => 'A negative fare, or the trip that it reverses',
    rejects: (_, file) => file.markedAs('refund'),
  },
  duplicate: {
    needs: ['pickup_at'],
    about: () => 'A repeat of another row',
    // On a whole day, many trips are alike.
    rejects: (_, file) => `${file.markedAs('duplicate')} AND ${file.isTimed}`,
  },
  distance_not_positive: notPositive('distance_miles', 'A distance'),
  fare_not_positive: notPositive('fare', 'A fare'),
  total_not_positive: notPositive('total', 'A total'),
  duration_not_positive: notPositive('duration_min', 'A duration'),
  too_fast: {
    needs: ['distance_miles', 'duration_min'],
    limit: 200,
    about: (speed) => `Faster than ${amount(speed)} km/h`,
    rejects: (speed) => `duration_min > 0 AND distance_miles > duration_min * ${sqlNumber(speed / KM_PER_MILE / 60)}`,
  },
  impossible_distance: {
    ...bound('distance_miles', '>', 1000, 'Farther than # km', KM_PER_MILE),
    optional: undefined,
  },
  tip_out_of_proportion: {
    needs: ['tip', 'fare'],
    limit: 3,
    about: (times) => `A tip over $50 and over ${amount(times)} times the fare`,
    rejects: (times) => `tip > 50 AND tip > fare * ${sqlNumber(times)}`,
  },
  total_out_of_proportion: {
    needs: ['total', 'fare'],
    limit: 5,
    about: (times) => `A total over $100 and over ${amount(times)} times the fare`,
    rejects: (times) => `total > 100 AND total > fare * ${sqlNumber(times)}`,
  },
  too_short: bound('duration_min', '<', 1, 'Shorter than # min'),
  too_long: bound('duration_min', '>', 120, 'Longer than # min'),
  too_near: bound('distance_miles', '<', 0.5, 'Less than # km', KM_PER_MILE),
  too_far: bound('distance_miles', '>', 80, 'More than # km', KM_PER_MILE),
  too_few_passengers: bound('passengers', '<', 1, 'Fewer passengers than #'),
  too_many_passengers: bound('passengers', '>', 5, 'More passengers than #'),
  tip_too_large: bound('tip', '>', 50, 'A tip over $#'),
  fare_outlier: {
    needs: ['fare'],
    limit: 0.01,
    about: (share) =>
      `A fare outside the IQR fences of the ${quantileName(share)} and ${quantileName(1 - share)} quantiles`,
    rejects: (_, file) => file.outsideFences,
  },
} satisfies Record<string, Rule>;

function quantileName(share: number): string {
  return percent(share, 3).replace(/\.?0+%$/, '%');
}

/** Why a row was rejected, which is also the name of the rule's setting. */
export type Reason = keyof typeof RULES;

/** Every cleaning rule, in the order they are tried. A row is counted under the first that rejects it. */
export const CLEANING_RULES: Record<Reason, Rule> = RULES;

export const REASONS = Object.keys(RULES) as Reason[];

/** For any rule but `malformed`: `false` is off, `true` is on, and a number is on with that limit. */
export type RuleSettings = Partial<Record<Exclude<Reason, 'malformed'>, boolean | number>>;

/** The rules that are off by default, at the studies' limits: 1-120 minutes, 0.5-80 km, 1-5 passengers, a $50 tip. */
export const STUDY_BOUNDS: RuleSettings = Object.fromEntries(
  REASONS.filter((reason) => CLEANING_RULES[reason].optional).map((reason) => [reason, true]),
);

/** The limit of each rule that is on; 0 where it has none. */
export type ActiveRules = Partial<Record<Reason, number>>;

/** Checks the settings, and fills in the defaults. */
export function activeRules(settings: RuleSettings): ActiveRules {
  const given = new Map<string, unknown>(Object.entries(settings));
  for (const [name, value] of given) if (value !== undefined) checkSetting(name, value);
  const active: ActiveRules = {};
  for (const reason of REASONS) {
    const { limit = 0, optional } = CLEANING_RULES[reason];
    const setting = given.get(reason) ?? !optional;
    if (setting !== false) active[reason] = typeof setting === 'number' ? setting : limit;
  }
  return active;
}

function checkSetting(name: string, value: unknown): void {
  const settable = REASONS.filter((reason) => reason !== 'malformed');
  const reason = settable.find((known) => known === name);
  if (reason === undefined) {
    throw new InputError(`There is no cleaning rule "${name}" to set.`, `Choose from ${listOf(settable, 'or')}.`);
  }
  if (typeof value === 'boolean') return;
  const problem = `The rule ${reason} can't be set to ${String(value)}.`;
  if (CLEANING_RULES[reason].limit === undefined) throw new InputError(problem, 'Turn it on or off.');
  if (typeof value !== 'number' || !Number.isFinite(value) || value < 0) {
    throw new InputError(problem, 'Give a limit of 0 or more, or turn it on or off.');
  }
  if (reason === 'fare_outlier' && value >= 0.5) {
    throw new InputError(problem, 'Give the lower quantile, below 0.5: 0.01, or 0.25 for quartiles.');
  }
}
