export const KM_PER_MILE = 1.609344;

export interface Unit {
  name: string;
  /** So many of it make one mile, minute or dollar. */
  per: number;
  /** How the key of a column's name may end. */
  endings: string[];
}

const unit = (name: string, per: number, endings: string): Unit => ({ name, per, endings: endings.split(' ') });

/** The units that a column may be in. Of those that fit its values, the first is taken. */
export const UNITS = {
  distance: {
    miles: unit('miles', 1, 'mi mile miles'),
    km: unit('kilometres', KM_PER_MILE, 'km kms kilometer kilometers kilometre kilometres'),
    metres: unit('metres', 1609.344, 'm meter meters metre metres'),
    feet: unit('feet', 5280, 'ft feet'),
    yards: unit('yards', 1760, 'yd yds yards'),
  },
  duration: {
    seconds: unit('seconds', 60, 's sec secs second seconds'),
    minutes: unit('minutes', 1, 'm min mins minute minutes'),
    hours: unit('hours', 1 / 60, 'h hr hrs hour hours'),
    days: unit('days', 1 / 1440, 'days'),
    milliseconds: unit('milliseconds', 6e4, 'ms msec millis milliseconds'),
    microseconds: unit('microseconds', 6e7, 'us μs micros microseconds'),
    nanoseconds: unit('nanoseconds', 6e10, 'ns nanos nanoseconds'),
  },
  money: {
    dollars: unit('dollars', 1, 'usd us dollar dollars usdollars'),
    cents: unit('cents', 100, 'cent cents usdcents'),
  },
} satisfies Record<string, Record<string, Unit>>;

/** Each way to end a name in a unit, the longest first. */
export const UNIT_ENDINGS = Object.entries(UNITS)
  .flatMap(([measure, units]) =>
    Object.values<Unit>(units).flatMap((each) => each.endings.map((ending) => ({ measure, unit: each, ending }))),
  )
  .sort((a, b) => b.ending.length - a.ending.length);
