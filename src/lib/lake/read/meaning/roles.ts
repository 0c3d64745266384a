// Which field a column holds, where its name misleads.

import { CODE_WORDS } from '../../../tlc/code-words.js';
import { datesOf, FIELDS, nameKey, type Field } from '../../../tlc/columns.js';
import { CLOCK, isSpan } from '../span-sql.js';
import { ENDS, type End, type Meaning } from './meaning.js';
import { known, middleOf, MINUTES_PER_DAY, shareOf, type Sample } from './sample.js';

/** Names that say nothing alone, but beside a date or a time of day are its other half. */
const CLOCKS = { pickup: /^([tl]peppickup|pu|start|trip)?time(ofday)?$/, dropoff: /^([tl]pepdropoff|do|end)time$/ };
const DATES = { pickup: /^(start|trip|service)?date$/, dropoff: /^enddate$/ };

const IS_CLOCK = new RegExp(CLOCK, 'i');
const IS_DATE = /^[^:]+$|[ t]00:00/i;

/** The unknown columns that `findRoles` may want to see. */
export function mayBeTime(name: string): boolean {
  return ENDS.some((end) => isDateName(end, name) || CLOCKS[end].test(nameKey(name)));
}

const isDateName = (end: End, name: string) => datesOf(name) === `${end}_at` || DATES[end].test(nameKey(name));

/** Settles what needs no cell to be parsed, and so comes before the file's style is known. */
export function findRoles(meaning: Meaning, sample: Sample): void {
  for (const end of ENDS) {
    pairDateAndClock(meaning, sample, end);
    for (const at of meaning.fields.get(`${end}_zone`) ?? []) {
      if (sample.isMostly(at, /^\d+([.,]0+)?$/)) meaning.move(at, `${end}_zone_id`);
    }
    for (const at of meaning.fields.get(`${end}_zone_id`) ?? []) {
      if (sample.filled(at).length > 2 && sample.isMostly(at, /^[\p{L} ]{4}/u)) meaning.move(at, `${end}_zone`);
    }
  }
}

function pairDateAndClock(meaning: Meaning, sample: Sample, end: End): void {
  const field = `${end}_at` as const;
  const own = meaning.fields.get(field) ?? [];
  const others = (test: (name: string) => boolean) => meaning.unknown.filter((at) => test(meaning.names[at]));
  const clocks = [...own, ...others((name) => CLOCKS[end].test(nameKey(name)))].filter((at) =>
    sample.isMostly(at, IS_CLOCK),
  );
  if (clocks.length === 0) return;
  const rest = own.filter((at) => !clocks.includes(at));
  if (rest.some((at) => sample.filled(at).length > 0 && !sample.isMostly(at, IS_DATE))) {
    // A whole time is there too.
    for (const at of own.filter((each) => clocks.includes(each))) meaning.setAside(at);
    return;
  }
  const date = [...rest, ...others((name) => isDateName(end, name))].at(0);
  const shared = end === 'dropoff' ? meaning.fields.get('pickup_at') : undefined;
  if (date === undefined && !shared) return;
  for (const at of own) meaning.setAside(at);
  meaning.clocks[end] = clocks[0];
  meaning.move(clocks[0]);
  if (date !== undefined) meaning.move(date, field);
  else if (shared) meaning.fields.set(field, shared);
}

/** Where one of these can't be read, its row is malformed. Without any other column, a trip is still a trip. */
const ESSENTIAL: readonly Field[] = ['pickup_at', 'distance_miles', 'fare'];

/** Sets aside the columns that hold something else than their names say. */
export function checkRoles(meaning: Meaning, sample: Sample): void {
  for (const [field, positions] of [...meaning.fields]) {
    const kind = FIELDS[field][0];
    if (kind === 'text' || kind === 'flag' || field in CODE_WORDS) continue;
    for (const at of positions) {
      const filled = sample.filled(at);
      const read = known(kind === 'time' ? sample.times(at) : sample.numbers(at)).length;
      const spans = field === 'duration_min' ? filled.filter(isSpan).length : 0;
      const isNeeded = ESSENTIAL.some((each) => meaning.fields.get(each)?.every((other) => other === at));
      if (isNeeded || filled.length < 3 || read + spans > 0.1 * filled.length) continue;
      meaning.setAside(at, `holds no ${kind === 'time' ? 'times' : 'numbers'}, but cells such as "${filled[0]}"`);
    }
  }
  checkDates(meaning, sample);
  for (const end of ENDS) {
    const [across, up] = [meaning.of(`${end}_longitude`), meaning.of(`${end}_latitude`)];
    if (across === undefined || up === undefined || !isInNewYork(sample, up, across)) continue;
    meaning.move(across, `${end}_latitude`);
    meaning.move(up, `${end}_longitude`);
    meaning.warnings.push(`${sample.name(across)} and ${sample.name(up)} hold each other's values, and are read so.`);
  }
}

/** Without a position, a meter writes 0. */
export const middleDegrees = (sample: Sample, at: number) => middleOf(sample.numbers(at).filter(Boolean));

export function isInNewYork(sample: Sample, longitude: number, latitude: number): boolean {
  return (
    Math.abs(middleDegrees(sample, longitude) + 74) < 0.5 && Math.abs(middleDegrees(sample, latitude) - 40.7) < 0.4
  );
}

/** True if so many trips are at 00:00:00 that it is no time of day. A day's first few trips may be. */
export function lacksTimesOfDay(atMidnight: number, all: number): boolean {
  return atMidnight === all ? all > 2 : atMidnight >= 10 && 4 * atMidnight > all;
}

function checkDates(meaning: Meaning, sample: Sample): void {
  const timesAt = (end: End) => (end in meaning.clocks ? [] : known(sample.times(meaning.of(`${end}_at`))));
  const isDates = (end: End) => {
    const times = timesAt(end);
    const atMidnight = times.filter((time) => time % MINUTES_PER_DAY === 0).length;
    const isBare = sample.filled(meaning.of(`${end}_at`)).every((cell) => !cell.includes(':'));
    return lacksTimesOfDay(atMidnight, times.length) || (isBare && atMidnight > 0 && atMidnight === times.length);
  };
  const dropoff = meaning.of('dropoff_at');
  meaning.datesOnly = isDates('pickup');
  if (!meaning.datesOnly && dropoff !== undefined && isDates('dropoff'))
    meaning.setAside(dropoff, 'has no times of day');
  const times = ENDS.flatMap(timesAt);
  meaning.coarseTimes = meaning.datesOnly || (times.length >= 10 && shareOf(times, (time) => time % 15 === 0) === 1);
}
