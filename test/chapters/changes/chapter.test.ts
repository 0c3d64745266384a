import assert from 'node:assert/strict';
import { dateOf, dayOf } from '#lib/core/days.js';
import * as changes from '#lib/chapters/changes.js';
import { offerOf } from '#lib/core/finding.js';
import { plainText } from '#lib/core/markdown.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

/** To the zone, within Harlem, and from Harlem to Brooklyn, which passes through. Only the first gets faster. */
function pricedTrips(): Trip[] {
  return Array.from({ length: 98 }, (_, day) => dateOf(dayOf('2024-10-27') + day)).flatMap((date) =>
    [161, 41, 33].flatMap((dropoff_zone_id) =>
      [1, 2, 3].map((minute): Trip => {
        const fee = date >= '2025-01-05' && dropoff_zone_id !== 41 ? 0.75 : 0;
        const duration_min = fee > 0 && dropoff_zone_id === 161 ? 8 : 10;
        const money = { cbd_congestion_fee: fee, total: 15 + fee, tip: 0, payment_type: 2 };
        return { pickup_at: `${date} 12:0${minute}:00`, pickup_zone_id: 74, dropoff_zone_id, duration_min, ...money };
      }),
    ),
  );
}

describe('the chapter on what changed', () => {
  let trips: Workspace;
  before(async () => (trips = await silverWorkspace(pricedTrips())));
  after(() => trips.close());

  it('keeps trips that pass through out of the control, and says nothing of a measure that the trips lack', async () => {
    const priced = await changes.tripsAround(trips, 'congestion pricing');
    const design = { treated: changes.IN_ZONE, control: changes.CLEAR_OF_ZONE };
    const studies = await changes.compareEach(priced, ['speeds', 'trips', 'bills', 'tips'], design);
    const found = changes.findingOf(studies);
    assert.match(
      plainText(found),
      /speeds rose 25\.0% .* and bills rose 5\.0% .* no clear difference in trips \([^)]*\)\.$/,
    );
    assert.equal(offerOf(found)?.headline, 'After congestion pricing, speeds to and from the zone rose 25.0%');
    assert.equal(changes.answerOf(studies, 'tips').text, '');
    const { cost, groups } = await changes.feePaid(priced);
    assert.match(plainText(cost), /adds 5\.0% to a bill of \$15\.00/);
    assert.match(plainText(groups), /0\.0% of the control.* 100% of those in neither/);
  });

  it('offers no finding that it could not check', async () => {
    const priced = await changes.tripsAround(stepsFrom(trips).between('2024-12-15', '2025'), 'congestion pricing');
    const found = changes.findingOf(await changes.compareEach(priced, ['speeds'], { treated: changes.IN_ZONE }));
    assert.match(plainText(found), /speeds \(\+25\.0%\) can’t be put down to it, since there are too few days/);
    assert.equal(offerOf(found), undefined);
  });

  it('lacks an event that the trips do not span', async () => {
    await assert.rejects(changes.tripsAround(trips, 'the fare rise'), { name: 'LacksData' });
  });
});
