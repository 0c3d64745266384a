// The unit of each column: the one in its name, unless the other columns show that it can't be.

import { listOf } from '../../../core/format.js';
import { measureOf, unitOf, type Field } from '../../../tlc/columns.js';
import { KM_PER_MILE, UNITS, type Unit } from '../../../tlc/columns-units.js';
import { clockMinutes, sixtieths } from '../span-sql.js';
import { ENDS, type Meaning } from './meaning.js';
import { known, middleOf, MINUTES_PER_DAY, positive, shareOf, type Sample } from './sample.js';

/** Fewer values than this overrule no name. */
const FEWEST = 3;

const isBetween = (value: number, low: number, high: number) => value >= low && value <= high;

export function findUnits(meaning: Meaning, sample: Sample): void {
  for (const at of [...meaning.fields.values()].flat()) {
    const unit = unitOf(meaning.names[at]);
    if (unit) meaning.units.set(at, unit);
  }
  for (const at of meaning.fields.get('distance_miles') ?? []) checkDistance(meaning, sample, at);
  for (const at of meaning.fields.get('duration_min') ?? []) checkDuration(meaning, sample, at);
  checkCents(meaning, sample);
  checkTip(meaning, sample);
}

/** A field's values in miles, minutes or dollars. */
export function valuesOf(meaning: Meaning, sample: Sample, field: Field): number[] {
  const at = meaning.of(field);
  return sample.numbers(at).map((value) => value / (meaning.units.get(at ?? -1)?.per ?? 1));
}

function overrule(meaning: Meaning, at: number, unit: Unit, evidence: string): void {
  meaning.units.set(at, unit);
  meaning.warnings.push(`${meaning.names[at].trim()} is read as ${unit.name}, to judge by ${evidence}.`);
}

function checkDistance(meaning: Meaning, sample: Sample, at: number): void {
  const { miles, km, metres } = UNITS.distance;
  const [named, values] = [meaning.units.get(at) ?? miles, sample.numbers(at)];
  if (positive(values).length < FEWEST) return;
  const middle = middleOf(positive(values));
  const size = `values such as ${middle}`;
  if (named.per < 2 && isBetween(middle, 500, 30_000)) overrule(meaning, at, metres, size);
  else if (named === metres && middle < 30) overrule(meaning, at, miles, size);
  else if (named === miles) {
    // By road a trip is about 1.3 times as long as the straight line, and never shorter.
    const straight = straightMiles(meaning, sample);
    const detours = positive(straight.map((line, row) => (line > 0.3 ? values[row] / line : NaN)));
    const isKm = shareOf(detours, (detour) => isBetween(detour / KM_PER_MILE, 0.97, 1.8)) > 0.8;
    if (isKm && new Set(positive(straight)).size >= 20) overrule(meaning, at, km, 'the coordinates');
  }
}

function straightMiles(meaning: Meaning, sample: Sample): number[] {
  const [west, east, south, north] = (
    ['pickup_longitude', 'dropoff_longitude', 'pickup_latitude', 'dropoff_latitude'] as const
  ).map((field) => sample.numbers(meaning.of(field)));
  // Miles in a degree, at New York's latitude.
  return west.map((from, row) => Math.hypot(52.4 * (east[row] - from), 69 * (north[row] - south[row])));
}

function checkDuration(meaning: Meaning, sample: Sample, at: number): void {
  const written = sample.numbers(at);
  const values = sample.values(at, sixtieths).map((value, row) => (Number.isNaN(value) ? written[row] : value));
  const isForHire = meaning.fields.has('license') || meaning.fields.has('driver_pay');
  const named = meaning.units.get(at) ?? (isForHire ? UNITS.duration.seconds : undefined);
  meaning.units.set(at, named ?? UNITS.duration.seconds);
  if (positive(values).length === 0) return;
  const units = [...(named ? [named] : []), ...Object.values(UNITS.duration)];

  const elapsed = meaning.coarseTimes ? [] : elapsedMinutes(meaning, sample);
  const timed = values.map((_, row) => row).filter((row) => values[row] > 0 && elapsed[row] > 0);
  if (timed.length >= (named ? FEWEST : 1)) {
    const fits = units.map(({ per }) =>
      shareOf(timed, (row) => Math.abs(values[row] / per - elapsed[row]) <= 1 + elapsed[row] / 10),
    );
    const best = Math.max(...fits);
    const unit = units[fits.indexOf(best)];
    if (best < 0.5) meaning.setAside(at, `("${sample.filled(at)[0]}") agrees with the times in no unit`);
    else if (unit !== named && unitOf(meaning.names[at])) overrule(meaning, at, unit, 'the times');
    else meaning.units.set(at, unit);
    return;
  }

  if (named && positive(values).length < FEWEST) return;
  const miles = valuesOf(meaning, sample, 'distance_miles');
  const pace = middleOf(positive(miles.map((distance, row) => values[row] / distance)));
  // Each range is narrower than the step from seconds to minutes, or from minutes to hours.
  const unit = units.find(({ per }) =>
    Number.isNaN(pace) ? isBetween(middleOf(positive(values)) / per, 2, 100) : isBetween((60 * per) / pace, 1.5, 80),
  );
  if (unit && unit !== meaning.units.get(at))
    overrule(meaning, at, unit, Number.isNaN(pace) ? 'its size' : 'the distances');
}

function elapsedMinutes(meaning: Meaning, sample: Sample): number[] {
  const [start, end] = ENDS.map((side) => {
    const dates = sample.times(meaning.of(`${side}_at`));
    const clocks = sample.values(meaning.clocks[side], clockMinutes);
    return dates.map((date, row) => (side in meaning.clocks ? date - (date % MINUTES_PER_DAY) + clocks[row] : date));
  });
  return end.map((time, row) => time - start[row]);
}

function checkCents(meaning: Meaning, sample: Sample): void {
  const { cents } = UNITS.money;
  const money = [...meaning.fields].flatMap(([field, all]) => (measureOf(field) === 'money' ? all : []));
  const sizeOf = (at: number | undefined) => middleOf(positive(sample.numbers(at)));
  const mayBe = (at: number) => !meaning.units.has(at) && known(sample.numbers(at)).every(Number.isInteger);
  const miles = middleOf(positive(valuesOf(meaning, sample, 'distance_miles')));
  // No fare is under $2.50, and a mile costs a few dollars.
  const found = [meaning.of('fare'), meaning.of('total')].filter((at) => {
    const values = positive(sample.numbers(at));
    if (at === undefined || !mayBe(at) || values.length < FEWEST) return false;
    return shareOf(values, (value) => value >= 250) > 0.9 && isBetween(sizeOf(at) / (miles || 2), 150, 3000);
  });
  if (found.length === 0) return;
  const isGeneral = found.includes(meaning.of('fare'));
  const inCents = money.filter((at) => found.includes(at) || (isGeneral && mayBe(at) && !(sizeOf(at) < 25)));
  for (const at of inCents) meaning.units.set(at, cents);
  const names = listOf(inCents.map((at) => sample.name(at)));
  meaning.warnings.push(`cents are taken to be the unit of ${names}, to judge by values such as ${sizeOf(found[0])}.`);
}

/** A tip is part of the total, so one that is a percentage, a fraction or in cents doesn't add up. */
function checkTip(meaning: Meaning, sample: Sample): void {
  const at = meaning.of('tip');
  const [tips, fares, totals] = (['tip', 'fare', 'total'] as const).map((field) => valuesOf(meaning, sample, field));
  const tipped = tips.map((_, row) => row).filter((row) => tips[row] > 0 && fares[row] > 0);
  if (at === undefined || meaning.units.has(at) || tipped.length < FEWEST) return;
  const middle = (value: (row: number) => number) => middleOf(tipped.map(value));
  const [size, ratio] = [middle((row) => tips[row]), middle((row) => tips[row] / fares[row])];
  const overTotal = shareOf(tipped, (row) => tips[row] > totals[row] - fares[row] + 0.01);
  const isFraction = size < 0.4 && new Set(tipped.map((row) => tips[row])).size > 1 && ratio < 0.04;
  if (size >= 100 && ratio > 5 && known(tips).every(Number.isInteger)) {
    overrule(meaning, at, UNITS.money.cents, `values such as ${size}`);
  } else if (isFraction || (size >= 10 && ratio > 0.6 && !(totals.length > 0 && overTotal < 0.5))) {
    meaning.setAside(
      at,
      `("${tips[tipped[0]]}" on a fare of ${fares[tipped[0]]}) seems a share of the fare, not dollars`,
    );
  }
}
