import assert from 'node:assert/strict';
import { LacksData } from '#lib/core/errors.js';
import { studyForHireTips } from '#lib/chapters/tips/studies/for-hire.js';
import { studyTaxiTips } from '#lib/chapters/tips/studies/taxi.js';
import { assertClose } from '../../support/assert.js';
import { toyTrips, withWorkspace, writeTrips } from '../../support/models.js';

describe('the studies of tips', () => {
  it('finds a generous corridor among card trips, and ignores cash ones', async () => {
    const trips = toyTrips(6000, '2023-03-20', 28).map((trip, at) => {
      const generous = trip.PULocationID === 12 && trip.DOLocationID === 17;
      const tip = at % 4 === 0 ? 0 : 0.2 * Number(trip.fare_amount) + (generous ? 5 : 0);
      const total = Number(trip.fare_amount) + tip;
      return {
        ...trip,
        payment_type: at % 4 === 0 ? 2 : 1,
        tip_amount: tip.toFixed(2),
        total_amount: total.toFixed(2),
      };
    });
    await withWorkspace({ data: writeTrips(trips) }, async (workspace) => {
      const { parts, scores, testTrips, availableTrips } = await studyTaxiTips(workspace, { lambdas: [0.001, 0.5] });
      const [fare, corridor] = parts[0].coefficients;
      assert.deepEqual([fare.name, corridor.name], ['Fare', 'Corridor: Zone 12 to Zone 17']);
      // The penalty takes 0.001 from a standardised weight, which for a corridor with 1% of the trips is 0.01.
      assertClose(fare.weight, 0.2, 0.002);
      assertClose(corridor.weight, 5, 0.02);
      assert.ok(scores.linear.rmse < 0.01);
      // The fare alone misses only the corridor's $5, on about 1% of the trips.
      assertClose(scores.fare.rmse, 5 * Math.sqrt(0.01), 0.2);
      assert.equal(testTrips + availableTrips, 4500);
      assert.equal((await studyTaxiTips(workspace, { lambdas: [0.1], sampleRows: 500 })).parts[0].trips, 500);
      await assert.rejects(studyForHireTips(workspace), LacksData);
      await assert.rejects(studyTaxiTips(workspace, { sampleRows: 0 }), /can't have 0 trips/);
    });
  });

  it('tells what makes a for-hire tip likely from what makes it large', async () => {
    // A toll raises the chance of a tip from 1 in 10 to 6 in 10, and a tip is a dollar for each ten minutes.
    const trips = toyTrips(4000, '2023-03-20', 28).map((trip, at) => {
      const [pickup, dropoff] = [trip.tpep_pickup_datetime, trip.tpep_dropoff_datetime].map(String);
      const seconds = (Date.parse(`${dropoff}Z`) - Date.parse(`${pickup}Z`)) / 1000;
      const tolled = at % 20 < 10;
      return {
        hvfhs_license_num: 'HV0003',
        pickup_datetime: pickup,
        dropoff_datetime: dropoff,
        trip_miles: trip.trip_distance,
        trip_time: seconds,
        base_passenger_fare: trip.fare_amount,
        tolls: tolled ? 6 : 0,
        tips: (at % 10 < (tolled ? 6 : 1) ? seconds / 600 : 0).toFixed(2),
      };
    });
    await withWorkspace({ data: writeTrips(trips) }, async (workspace) => {
      const { parts, scores } = await studyForHireTips(workspace, { lambdas: [0.005], alphas: [1] });
      const [chance, size] = parts.map(({ coefficients }) => coefficients[0]);
      assert.deepEqual([chance.name, size.name], ['Tolls', 'Duration']);
      // The penalty shrinks both a little, and the chance is estimated from 3,400 draws.
      assertClose(chance.weight * 6, Math.log(6 / 4 / (1 / 9)), 0.2);
      assertClose(size.weight, 0.1, 0.002);
      assert.ok(scores.single && scores.linear.rmse < scores.single.rmse && scores.single.rmse < scores.mean.rmse);
    });
  });
});
