import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '#lib/core/errors.js';
import { readQuoteModels } from '#lib/models/quote/quote-models.js';
import { quoteTrip } from '#lib/models/quote/quote-trip.js';
import { predictTrip } from '#lib/models/serving/predict-trip.js';
import { loadModels, type SavedModels } from '#lib/models/serving/saved-models.js';
import type { Trip } from '#lib/models/serving/trip.js';
import type { ModelChoice } from '#lib/models/targets.js';
import { MODEL_NAMES } from '#lib/models/trip-model.js';
import { assertClose } from '../support/assert.js';
import { trainedSample } from '../support/models.js';

describe('one trip', () => {
  const load = async (choice: ModelChoice = {}) => loadModels({ out: (await trainedSample()).out, ...choice });
  let fare: SavedModels;
  before(async () => (fare = await load()));

  it('gets a fare near the meter, and is told what was assumed', async () => {
    const { prediction, assumed, persona } = await predictTrip(fare, { distance: 18, duration: 45 });
    // $3, 90 fifths of a mile at $0.70, and some of the 45 minutes in slow traffic.
    assert.ok(prediction > 66 && prediction < 80, String(prediction));
    for (const phrase of ['a yellow cab', 'the standard rate', '1 passenger'])
      assert.ok(assumed.includes(phrase), phrase);
    assert.equal(persona, fare.models[0].personas?.personas.at(-1)?.name);
  });

  it('gets the flat fare between JFK and Manhattan', async () => {
    const { prediction, low, high, assumed } = await predictTrip(fare, {
      distance: 17,
      duration: 50,
      pickup: 132,
      dropoff: 161,
    });
    assert.deepEqual([prediction, low, high], [70, 70, 70]);
    assert.ok(assumed.includes('the JFK flat fare'));
  });

  it("is never under the meter's least, and follows the formula beyond the training trips", async () => {
    const trips = fc.record({
      distance: fc.integer({ min: 1, max: 120 }),
      duration: fc.integer({ min: 1, max: 170 }),
      rateCode: fc.constantFrom(1, 3, 4),
    });
    const property = fc.asyncProperty(trips, async (trip) => {
      const least = 3 + 0.7 * (5 * trip.distance - 1) + (trip.rateCode === 3 ? 20 : 0);
      assert.ok((await predictTrip(fare, trip)).prediction >= least - 1e-9);
    });
    await fc.assert(property, { seed: 42, numRuns: 100 });
    const [far, near] = await Promise.all(
      [90, 9].map((distance) => predictTrip(fare, { distance, duration: distance })),
    );
    assertClose(far.prediction, 3 + 0.7 * (90 + 450 * Math.exp(-90 / 450) - 0.5), 1e-6);
    const spread = ({ prediction, high }: typeof far) => (high ?? NaN) / prediction;
    assert.ok(spread(far) > spread(near) && (far.low ?? NaN) >= 3 + 0.7 * 449);
  });

  it('has a wider interval where fares are less certain', async () => {
    const width = async (trip: Trip) => {
      const { low, high } = await predictTrip(fare, trip);
      return (high ?? NaN) - (low ?? NaN);
    };
    const short = { distance: 1, duration: 6 };
    assert.ok((await width({ distance: 9, duration: 35 })) > (await width(short)));
    assert.ok((await width({ ...short, service: 'fhvhv' })) > (await width(short)));
  });

  it('is warned of only if it is unlike the training trips', async () => {
    const warnings = async (trip: Trip) => (await predictTrip({ ...fare, warnings: [] }, trip)).warnings.join('\n');
    const usual = { distance: 2.5, duration: 12 };
    assert.equal(await warnings(usual), '');
    assert.match(await warnings({ distance: 20, duration: 10 }), /Speed 120.0 mph is unlike/);
    assert.match(await warnings({ ...usual, at: '2015-01-01' }), /over two years from the training trips/);
    assert.match(await warnings({ ...usual, service: 'green' }), /trained on no Green trips/);
    assert.match(await warnings({ distance: 1, duration: 900 }), /duration was left out/);
  });

  it('is explained exactly by every kind of model, and lies within its interval', async () => {
    const choices = [{}, { preTrip: true }, { target: 'duration' }, { target: 'tip' }] as const;
    const trips = fc.record({
      distance: fc.double({ min: 0.01, max: 60, noNaN: true }),
      duration: fc.double({ min: 0.1, max: 300, noNaN: true }),
      pickup: fc.integer({ min: 1, max: 265 }),
      dropoff: fc.integer({ min: 1, max: 265 }),
      service: fc.constantFrom('yellow', 'fhvhv'),
    });
    for (const saved of await Promise.all(choices.map(load))) {
      const property = fc.asyncProperty(trips, fc.constantFrom(...MODEL_NAMES), async (trip, best) => {
        const models = saved.models.map((model) => ({ ...model, best }));
        const result = await predictTrip({ ...saved, models }, trip, { explain: true });
        const { prediction, low, high, base = NaN, contributions = {} } = result;
        assertClose(
          Object.values(contributions).reduce((sum, value) => sum + value, base),
          prediction,
          1e-6,
        );
        assert.ok(low !== null && high !== null && 0 <= low && low <= prediction && prediction <= high);
      });
      await fc.assert(property, { seed: 42, numRuns: 16 });
    }
  });

  it("shows the tariff's estimate as a contribution of its own, over the average fare", async () => {
    const { base = NaN, contributions = {} } = await predictTrip(
      fare,
      { distance: 18, duration: 45 },
      { explain: true },
    );
    const { baseline } = fare.models[0].predictors;
    assertClose(base, baseline.kind === 'constant' ? baseline.value : NaN, 0.2);
    assert.ok(contributions.tariff > 40);
  });

  it('is quoted with its minutes, by names of zones', async () => {
    const quote = await load({ preTrip: true });
    const name = (id: number) => quote.models[0].zones.find((zone) => zone.id === id)?.name;
    const byName = await predictTrip(quote, { pickup: name(161)?.toLowerCase(), dropoff: name(132), at: '08:30' });
    assert.deepEqual(byName, await predictTrip(quote, { pickup: 161, dropoff: 132, at: '08:30' }));
    const duration = await predictTrip(await load({ target: 'duration' }), { pickup: 161, dropoff: 132, at: '08:30' });
    assert.equal(byName.minutes, duration.prediction);
  });

  it("gets its tip from its service's model", async () => {
    const tip = await load({ target: 'tip' });
    assert.equal(tip.models[1].predictors.gbt.kind, 'product');
    const [taxi, forHire] = await Promise.all(
      (['yellow', 'fhvhv'] as const).map(async (service) => (await predictTrip(tip, { fare: 30, service })).prediction),
    );
    assert.ok(taxi > 4 && forHire < taxi / 2, `${taxi} and ${forHire}`);
  });

  it("is refused if it can't be, or too little is said of it", async () => {
    const usual = { distance: 2.5, duration: 12 };
    const faults: Trip[] = [{ distance: -1 }, { distance: NaN }, { duration: 0 }, { passengers: 1.5 }, { rateCode: 8 }];
    for (const fault of [...faults, { duration: undefined }, { pickup: 999 }, { at: 'soon' }]) {
      await assert.rejects(predictTrip(fare, { ...usual, ...fault }), InputError, JSON.stringify(fault));
    }
    await assert.rejects(predictTrip(await load({ preTrip: true }), { pickup: 161 }), /both zones/);
    await assert.rejects(predictTrip(await load({ target: 'total' }), { ...usual, service: 'fhvhv' }), /no total/);
  });
});

describe('a quote', () => {
  let out: string;
  let saved: SavedModels;
  before(async () => {
    ({ out } = await trainedSample());
    saved = { ...(await loadModels({ out, preTrip: true })), warnings: [] };
  });
  const airport = { pickup: 132, dropoff: 230 };

  it("has a fixed fare, and the day's charges whatever the year of the training trips", async () => {
    const {
      low,
      high,
      bill,
      contributions,
      base = NaN,
    } = await predictTrip(saved, { ...airport, at: '2025-02-05 14:00' }, { explain: true });
    const { tolls = 0, ...items } = bill?.items ?? { fare: NaN };
    const fees = { mta_tax: 0.5, improvement_surcharge: 1, congestion_surcharge: 2.5, cbd_congestion_fee: 0.75 };
    assert.deepEqual(items, { fare: 70, airport_fee: 1.75, ...fees });
    assert.deepEqual([low, high, bill?.fixedFare, bill?.total], [70, 70, true, 76.5 + tolls]);
    assert.ok(tolls > 0);
    assert.deepEqual(
      Object.entries(contributions ?? {}).filter(([, value]) => value !== 0),
      [['flat_fare', 70 - base]],
    );
    const earlier = await predictTrip(saved, { ...airport, at: '2022-02-02 14:00' });
    const olderTolls = Math.round(((tolls * 6.55) / 6.94) * 100) / 100;
    assertClose(earlier.bill?.total ?? NaN, 52 + 1.25 + 0.5 + 0.3 + 2.5 + olderTolls, 1e-9);
  });

  it('adds up, lies within its range, and is the same from the small file', async () => {
    const packed = readQuoteModels(JSON.parse(readFileSync(join(out, 'models', 'quote.min.json'), 'utf8')));
    const trips = fc.record({
      pickup: fc.integer({ min: 1, max: 265 }),
      dropoff: fc.integer({ min: 1, max: 265 }),
      at: fc.date({ min: new Date('2012-01-01'), max: new Date('2027-01-01'), noInvalidDate: true }),
      service: fc.constantFrom('yellow', 'green', 'fhvhv'),
    });
    const property = fc.asyncProperty(trips, async (trip) => {
      const quote = await predictTrip(saved, trip);
      assert.deepEqual(await quoteTrip({ ...packed, warnings: [] }, trip), quote);
      const { bill, minutes, minutesToAllow } = quote;
      assert.ok(bill?.low && bill.high && minutes && minutesToAllow);
      assertClose(
        Object.values(bill.items).reduce((sum, amount) => sum + amount),
        bill.total,
        1e-9,
      );
      assert.ok(bill.low <= bill.total && bill.total <= bill.high && minutes <= minutesToAllow);
    });
    await fc.assert(property, { seed: 42, numRuns: 60 });
    for (const json of [null, {}, { formatVersion: 3 }, saved.duration])
      assert.throws(() => readQuoteModels(json), InputError);
  });

  it('says when no tariff is known to bind it', async () => {
    const warnings = async (trip: Trip) => (await predictTrip(saved, { ...airport, ...trip })).warnings.join();
    assert.doesNotMatch(await warnings({ at: '2025-02-05' }), /tariff/);
    assert.match(await warnings({ at: '2035-02-05' }), /past the last tariff/);
    assert.match(await warnings({ service: 'fhvhv' }), /set their own prices/);
  });

  it('gives the last minute at which to leave, across midnight and a change of the clocks', async () => {
    for (const [arriveBy, skipped] of [
      ['2023-06-14 17:30', 0],
      ['2023-06-15 00:10', 0],
      ['2023-03-12 03:05', 60],
    ] as const) {
      const { leaveAt = '', ...quote } = await predictTrip(saved, { ...airport, arriveBy });
      assert.deepEqual(quote, await predictTrip(saved, { ...airport, at: leaveAt }));
      const leaving = Date.parse(`${leaveAt}Z`);
      const left = (Date.parse(`${arriveBy}Z`) - leaving) / 60_000 - skipped;
      const later = await predictTrip(saved, { ...airport, at: new Date(leaving + 60_000).toISOString().slice(0, 16) });
      assert.ok((quote.minutesToAllow ?? NaN) <= left && (later.minutesToAllow ?? NaN) > left - 1, arriveBy);
    }
    await assert.rejects(predictTrip(saved, { ...airport, arriveBy: '2023-06-14' }), /no time of day/);
    await assert.rejects(predictTrip(saved, { ...airport, arriveBy: '9am', at: '8am' }), /both a departure/);
    await assert.rejects(
      predictTrip({ ...saved, duration: undefined }, { ...airport, arriveBy: '9am' }),
      /no duration/,
    );
  });
});
