// Distances and durations with their units, as people write them.

const NUMBER = String.raw`(\d+(?:\.\d+)?|\.\d+)`;
const KM_A_MILE = 1.609344;

const PER_MILE: [unit: RegExp, amount: number][] = [
  [/^mi(les?)?$/, 1],
  [/^(kms?|kilomet(er|re)s?)$/, KM_A_MILE],
  [/^(m|met(er|re)s?)$/, KM_A_MILE * 1000],
];

const DISTANCE = new RegExp(`^${NUMBER} ?([a-z]+)$`);
const DURATION = new RegExp(
  `^(?:${NUMBER} ?(?:h|hrs?|hours?))? ?(?:${NUMBER} ?(m|mins?|minutes?)?)??(?: ?(?<![\\d.])${NUMBER} ?(?:s|secs?|seconds?))?$`,
);

/** The miles in `3mi`, `5km` or `800 metres`. Undefined if the text is no such thing, or has no unit. */
export function milesIn(text: string): number | undefined {
  const [, amount, unit = ''] = (DISTANCE.exec(text.trim().toLowerCase()) ?? []) as (string | undefined)[];
  const perMile = PER_MILE.find(([pattern]) => pattern.test(unit))?.[1];
  // "3m" is more likely miles than a trip of three metres, so neither is taken.
  return perMile === undefined || (unit === 'm' && Number(amount) < 100) ? undefined : Number(amount) / perMile;
}

/** The minutes in `25min`, `1h10`, `1.5 hours` or `90s`. Undefined if the text is no such thing, or has no unit. */
export function minutesIn(text: string): number | undefined {
  const [, hours, minutes, unit, seconds] = (DURATION.exec(text.trim().toLowerCase()) ?? []) as (string | undefined)[];
  if ((hours ?? unit ?? seconds) === undefined) return undefined;
  return Number(hours ?? 0) * 60 + Number(minutes ?? 0) + Number(seconds ?? 0) / 60;
}
