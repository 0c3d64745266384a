// Signs that a file's rows are not New York's trips. None is proof, so each only warns.

import { money } from '../../../core/format.js';
import { RATE, ZONE } from '../../../tlc/codes.js';
import { nameKey } from '../../../tlc/columns.js';
import { KM_PER_MILE } from '../../../tlc/columns-units.js';
import { tariffOnDay, TARIFFS, type Tariff } from '../../../tlc/tariff.js';
import type { Meaning } from './meaning.js';
import { isInNewYork, middleDegrees } from './roles.js';
import { known, middleOf, MINUTES_PER_DAY, positive, shareOf, type Sample } from './sample.js';
import { valuesOf } from './units.js';

const [LONGITUDE, LATITUDE] = [/(longitude|lon|lng|long)$/, /(latitude|lat)$/];
const COUNT = /^(n|count|(n|num|numberof|total)?(trip|ride|pickup)s|(trip|ride)s?count)$/;
const CHICAGO = /communityarea/;

/** The unknown columns that `doubtsOf` may want to see. */
export const mayRaiseDoubt = (name: string) => [LONGITUDE, LATITUDE, COUNT].some((sign) => sign.test(nameKey(name)));

/** @param isTold Whether the file, or the user, says which of New York's services it holds. */
export function doubtsOf(meaning: Meaning, sample: Sample, isTold: boolean): string[] {
  const summed = summarySign(meaning, sample);
  const foreign = summed ? undefined : foreignSign(meaning, sample, isTold);
  return [
    foreign && `these don't look like New York's trips: ${foreign}. Its tariff and zones are assumed all the same.`,
    summed && `the rows look like means or sums, not single trips: ${summed}. Each is counted as one trip.`,
    isShortOfMeter(meaning, sample) &&
      'many fares are less than the meter charges for so many miles; if they are kilometres, end the column’s name in _km.',
  ].filter((doubt) => typeof doubt === 'string');
}

function foreignSign(meaning: Meaning, sample: Sample, isTold: boolean): string | undefined {
  const named = (sign: RegExp) => meaning.unknown.find((at) => sign.test(nameKey(meaning.names[at])));
  const across = meaning.of('pickup_longitude') ?? named(LONGITUDE);
  const up = meaning.of('pickup_latitude') ?? named(LATITUDE);
  if (across !== undefined && up !== undefined) {
    if (isInNewYork(sample, across, up)) return undefined;
    const place = [up, across].map((at) => middleDegrees(sample, at));
    // Where most have no position, the rest may be a vendor's tests.
    const isPlaced = shareOf(sample.numbers(across), Boolean) > 0.3;
    if (isPlaced && known(place).length === 2)
      return `they lie around ${place.map((degrees) => degrees.toFixed(2)).join(', ')}`;
  }
  const area = named(CHICAGO);
  if (area !== undefined) return `${sample.name(area)} is a column of Chicago's`;
  const zones = known(sample.numbers(meaning.of('pickup_zone_id')));
  const strange = zones.filter((id) => id < 1 || id > ZONE.outside);
  if (strange.length > 2 && 3 * strange.length > zones.length) return `the city has no zone ${strange[0]}`;
  const fares = positive(valuesOf(meaning, sample, 'fare'));
  if (isTold || zones.length > 0 || meaning.fields.has('mta_tax') || fares.length < 20) return undefined;
  const metered = (fare: number) => TARIFFS.some((tariff) => isOnTick(fare, tariff));
  const odd = fares.filter((fare) => !metered(fare));
  return 3 * odd.length > fares.length ? `no meter of the city shows fares such as ${money(odd[0])}` : undefined;
}

const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 0.01;
const isOnTick = (fare: number, tariff: Tariff) => isWhole((fare - tariff.initialCharge) / tariff.unitCharge);

function summarySign(meaning: Meaning, sample: Sample): string | undefined {
  const passengers = known(sample.numbers(meaning.of('passengers')));
  const split = passengers.filter((riders) => !Number.isInteger(riders));
  if (split.length > 2 && 2 * split.length > passengers.length) return `one has ${split[0]} passengers`;
  const times = known(sample.times(meaning.of('pickup_at')));
  if ('pickup' in meaning.clocks || times.some((time) => time % 15 !== 0)) return undefined;

  const counts = meaning.unknown.find((at) => COUNT.test(nameKey(meaning.names[at])));
  const trips = middleOf(sample.numbers(counts));
  if (counts !== undefined && trips > 1) return `${sample.name(counts)} has values such as ${trips}`;
  const fares = positive(valuesOf(meaning, sample, meaning.fields.has('fare') ? 'fare' : 'total'));
  if (fares.length < 3) return undefined;
  if (middleOf(fares) > 500) return `a typical fare is ${money(middleOf(fares))}`;
  const unrounded = fares.filter((fare) => !isWhole(100 * fare));
  if (2 * unrounded.length > fares.length) return `fares such as ${unrounded[0]} are not whole cents`;
  const isEven = shareOf(fares, (fare) => Math.abs(fare / middleOf(fares) - 1) < 0.25) > 0.8;
  const isSeries = times.length >= 7 && new Set(times).size === times.length && times.every((time) => time % 60 === 0);
  return isSeries && isEven ? 'there is one for each day or hour, and their fares hardly differ' : undefined;
}

/** A metered fare is never less than its distance costs, though waiting may make it more. */
function isShortOfMeter(meaning: Meaning, sample: Sample): boolean {
  const [fares, miles] = [valuesOf(meaning, sample, 'fare'), valuesOf(meaning, sample, 'distance_miles')];
  const [times, rates] = [sample.times(meaning.of('pickup_at')), sample.numbers(meaning.of('rate_code'))];
  const trips = fares
    .map((fare, row) => ({ fare, row, tariff: tariffOnDay(times[row] / MINUTES_PER_DAY) }))
    .filter(({ fare, row }) => fare > 0 && miles[row] > 0 && times[row] > 0 && !(rates[row] > RATE.standard));
  const metered = trips.filter(({ fare, tariff }) => isOnTick(fare, tariff));
  const short = (per: number) =>
    shareOf(
      metered,
      ({ fare, row, tariff }) => fare < tariff.initialCharge + tariff.unitCharge * ((5 * miles[row]) / per - 1),
    );
  return metered.length >= Math.max(30, 0.8 * trips.length) && short(1) > 0.25 && short(KM_PER_MILE) < 0.05;
}
