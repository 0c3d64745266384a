import assert from 'node:assert/strict';
import fc from 'fast-check';
import { personaSummary } from '#lib/charts/persona-summary.js';
import { LacksData } from '#lib/core/errors.js';
import { plainText } from '#lib/core/markdown.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { findPersonas, type Personas } from '#lib/models/personas/own/find.js';
import { chooseTraits } from '#lib/models/personas/own/naming.js';
import { HOUR_TRAITS, holds, levelTraits } from '#lib/models/personas/own/traits.js';
import { partsOf } from '#lib/notebook/shown.js';
import { stepsFrom, type Trips } from '#lib/trips/trips.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

const some = (trips: number, day: number, hours: number[], more: Trip) =>
  Array.from({ length: trips }, (_, at): Trip => {
    const hour = String(hours[at % hours.length]).padStart(2, '0');
    return {
      pickup_at: `2023-01-0${day} ${hour}:${10 + (at % 50)}:00`,
      pickup_zone_id: 236,
      dropoff_zone_id: 237,
      ...more,
    };
  });

/** Monday mornings, Saturday nights on both sides of midnight, and runs to JFK. */
const TRIPS = [
  ...some(90, 2, [7, 8, 9], { payment_type: 1, passengers: 1, tip: 2 }),
  ...some(60, 7, [22, 23, 0, 1], { payment_type: 2, passengers: 3, tip: 0 }),
  ...some(30, 4, [13, 14], { payment_type: 1, passengers: null, tip: 12, dropoff_zone_id: 132 }),
];

const sizes = ({ personas }: Personas) => personas.map(({ name, trips }) => [name, trips]);

describe("personas on features of one's choice", () => {
  let workspace: Workspace;
  let trips: Trips;

  before(async () => {
    trips = stepsFrom((workspace = await silverWorkspace(TRIPS)));
  });

  after(() => workspace.close());

  it('are named by when and where, and label the trips for further SQL', async () => {
    const found = await findPersonas(trips, { features: ['pickup_hour', 'is_weekend', 'is_airport'], k: 3 });
    assert.deepEqual(sizes(found), [
      ['Morning rush', 90],
      ['Late night', 60],
      ['Midday', 30],
    ]);
    const tips = await found.trips.sql(
      'SELECT persona_id, persona, avg(tip) AS tip FROM trips GROUP BY ALL ORDER BY 1',
    );
    assert.deepEqual(
      tips.objects().map((row) => Object.values<unknown>(row)),
      found.personas.map(({ name }, at) => [at, name, [2, 0, 12][at]]),
    );
    assert.deepEqual(await partsOf([found]), personaSummary(found));
  });

  it('keep a night whole, since 23:00 is next to midnight, and Sunday to Monday', async () => {
    const nights = await findPersonas(trips.where('NOT is_airport'), { features: ['pickup_hour'], k: 2 });
    assert.deepEqual(sizes(nights)[1], ['Late night', 60]);
    const days = trips.derive({ my_weekday: 'CASE weekday WHEN 6 THEN 7 WHEN 3 THEN 4 ELSE 1 END' });
    assert.deepEqual(sizes(await findPersonas(days, { features: ['my_weekday'], k: 2 })), [
      ['Sunday to Monday', 150],
      ['Thursday', 30],
    ]);
  });

  it('take numbers, codes, and text that stays text', async () => {
    assert.deepEqual(sizes(await findPersonas(trips, { features: ['tip'], k: 2 })), [
      ['Tip under $12', 150],
      ['Tip $12 or more', 30],
    ]);
    assert.match((await findPersonas(trips, { features: ['payment_type'], k: 2 })).personas[0].name, /card$/i);
    const odd = trips.derive({ 'the "kind"': "CASE WHEN is_airport THEN 'O''Hare -- FROM silver' ELSE 'plain' END" });
    const found = await findPersonas(odd, { features: ['the "kind"'], k: 2 });
    assert.equal(await found.trips.where("persona_id = 1 AND is_airport AND persona LIKE 'The%'").count(), 30);
  });

  it('count the trips that lack a feature, and give them no persona', async () => {
    const found = await findPersonas(trips, { features: ['passengers', 'distance_miles'], k: 2 });
    assert.deepEqual([found.leftOut, await found.trips.where('persona IS NULL').count()], [30, 30]);
    const [, note] = personaSummary(found);
    assert.match(note.kind === 'markdown' ? plainText(note) : '', /unknown for 30 trips/);
    await assert.rejects(findPersonas(trips, { features: ['tolls'] }), LacksData);
    await assert.rejects(findPersonas(trips, { features: ['is_airport'], k: 3 }), LacksData);
    assert.deepEqual(sizes(await findPersonas(trips, { features: ['tip'], k: 1 })), [['Mixed', 180]]);
  });

  it('count the share behind a name on every trip, when they were fitted on a sample', async () => {
    const found = await findPersonas(trips, { features: ['pickup_hour', 'tip'], k: 2, sample: 100 });
    for (const { name, trips: size, traits } of found.personas) {
      const own = found.trips.where(`persona = '${name}'`);
      assert.equal(await own.count(), size);
      assert.ok(traits.length > 0 && traits.every(({ share }) => share > 0.5), name);
    }
  });

  it('refuse what makes no sense, with the nearest name', async () => {
    const refused = (options: object, message: RegExp, of = trips) =>
      assert.rejects(findPersonas(of, options as { features: string[] }), message);
    await refused({ features: ['pickup_huor'] }, /Did you mean pickup_hour/);
    await refused({ feature: ['tip'] }, /Did you mean features/);
    await refused({}, /must be a list/);
    await refused({ features: ['tip'], k: 0 }, /from 1 to 255/);
    await refused({ features: ['pickup_at'] }, /Use pickup_hour/);
    await refused({ features: ['tip'] }, /already have a column persona/, trips.derive({ persona: '1' }));
  });
});

describe('the traits of a name', () => {
  it('hold together for two thirds of its trips, whatever the clusters', () => {
    const row = fc.tuple(fc.nat(2), fc.nat(23), fc.nat(2));
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 40 }), (rows) => {
      const features = [HOUR_TRAITS, levelTraits('kind', ['a', 'b'])].map((traits, at) => {
        return { traits, values: Float32Array.from(rows, (each) => each[at + 1]) };
      });
      const labels = rows.map(([label]) => label);
      chooseTraits(features, labels, 3).forEach((traits, cluster) => {
        const own = rows.filter(([label]) => label === cluster);
        const fitting = own.filter((each) => traits.every((trait) => holds(trait, each[trait.feature + 1])));
        assert.ok(3 * fitting.length >= 2 * own.length);
      });
    });
    fc.assert(property, { seed: 42 });
  });
});
