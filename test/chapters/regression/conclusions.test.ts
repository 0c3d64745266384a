// Each fixture sets a trap in which a true number would lead to a wrong conclusion.
import assert from 'node:assert/strict';
import * as regression from '#lib/chapters/regression.js';
import { changeInWords, rmseChange, type DailyErrors } from '#lib/models/training/daily-errors.js';
import { plainText } from '#lib/core/markdown.js';
import { seededRandom } from '#lib/core/random.js';
import { fit } from '#lib/models/fit.js';
import { meterFare, tariffOnDay } from '#lib/tlc/tariff.js';
import { openWorkspace, type OpenTrips } from '#lib/workbench.js';
import { assertClose } from '../../support/assert.js';
import { toyTrips, writeTrips } from '../../support/models.js';
import { scratchFolder } from '../../support/paths.js';

describe('the conclusions on fares', () => {
  const WILD = 4;
  let trips: OpenTrips;

  // The meter prices all but the negotiated tenth, which cost $40, and a few fares of $1,000 that cleaning clips.
  before(async () => {
    const rows = toyTrips(2000, '2023-03-01', 28).map((trip, at) => {
      const [start, end] = [trip.tpep_pickup_datetime, trip.tpep_dropoff_datetime].map((time) =>
        Date.parse(`${time}Z`),
      );
      const metered = meterFare(
        { miles: Number(trip.trip_distance), minutes: (end - start) / 60_000 },
        tariffOnDay(19_500),
      );
      const fare = at < WILD ? 1000 : at % 10 === 9 ? 40 : Math.round(100 * metered) / 100;
      return { ...trip, RatecodeID: at % 10 === 9 ? 5 : 1, fare_amount: fare, total_amount: (fare + 3).toFixed(2) };
    });
    trips = await openWorkspace({ out: scratchFolder(), data: writeTrips(rows) });
  });
  after(() => trips.close());

  it('give the error with the clipped trips too', async () => {
    const fare = await fit(trips);
    const unclipped = await regression.errorsWithClipped(trips);
    const wild = await fare.predict(await trips.query("FROM rejected WHERE reason = 'fare_outlier'"));
    const squares = (wild.array('prediction') as number[]).reduce((sum, price) => sum + (1000 - price) ** 2, 0);
    assert.equal(unclipped.clipped, WILD);
    assertClose(
      unclipped.rmse,
      Math.sqrt((squares + trips.trips * fare.scores.rmse ** 2) / (trips.trips + WILD)),
      1e-3,
    );
    assert.match(plainText(regression.fareAnswer(fare, unclipped)), /4 extreme fares.*the RMSE \$4\d\.\d\d/);
  });

  it('claim no lead over the tariff where it applies, and say where the lead is', async () => {
    const note = regression.tariffNote(await fit(trips));
    assert.match(note ? plainText(note) : '', /“Standard” the tariff formula misses by \$0\.00.*“Negotiated”/);
  });

  it('set a quote against the route’s usual fare, not the mean', async () => {
    const quote = await fit(trips, { preTrip: true });
    const { route, baseline } = quote.evaluation.models;
    assert.ok(route && route.mae < baseline.mae);
    assert.ok(plainText(regression.quoteAnswer(quote)).includes(`usual fare alone misses by $${route.mae.toFixed(2)}`));
  });

  it('find no clear difference in one wild day, and a clear one in a rise on every day', () => {
    const random = seededRandom();
    const days = (first: number, squares: (day: number) => number): DailyErrors =>
      new Map(
        Array.from({ length: 60 }, (_, day) => [
          first + day,
          { trips: 1000, squares: squares(day) * (0.8 + 0.4 * random()) },
        ]),
      );
    const usual = days(0, () => 1000);
    const wild = rmseChange(
      days(60, (day) => (day === 0 ? 25_000 : 1000)),
      usual,
    );
    assertClose(wild.value, Math.sqrt(84 / 60) - 1, 0.04);
    assert.match(changeInWords(wild), /^no clear difference \(95%/);
    assert.match(
      changeInWords(
        rmseChange(
          days(60, () => 1400),
          usual,
        ),
      ),
      /^1\d% higher/,
    );
  });
});
