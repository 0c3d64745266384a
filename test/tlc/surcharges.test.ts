import assert from 'node:assert/strict';
import type { Service } from '#lib/tlc/services.js';
import { endInArea, surchargesOf } from '#lib/tlc/surcharges.js';

const [NEWARK, HARLEM, ASTORIA, JFK, LAGUARDIA, TIMES_SQUARE, YORKVILLE] = [1, 41, 7, 132, 138, 230, 262];

/** The charges that are due, for a trip that passes through nothing. */
function due(service: Service, pickup: number, dropoff: number, date: string, hour: number) {
  const enters = {
    congestion_surcharge: endInArea('congestion_surcharge', service, pickup, dropoff) !== 'no',
    cbd_congestion_fee: endInArea('cbd_congestion_fee', service, pickup, dropoff) !== 'no',
  };
  const day = Date.parse(date) / 86_400_000;
  const all = surchargesOf({ service, pickup, dropoff, day, hour, enters, taxable: 97.5 });
  return Object.fromEntries(Object.entries(all).filter(([, amount]) => amount > 0));
}

describe('surcharges', () => {
  const always = { mta_tax: 0.5, improvement_surcharge: 1 };

  it('are those of the day: JFK to Times Square in the rush hour, over fifteen years', () => {
    const on = (date: string) => due('yellow', JFK, TIMES_SQUARE, date, 17);
    assert.deepEqual(on('2010-03-03'), { mta_tax: 0.5 });
    const earlier = { ...always, improvement_surcharge: 0.3, rush_hour_surcharge: 4.5 };
    assert.deepEqual(on('2018-03-07'), earlier);
    assert.deepEqual(on('2022-12-16'), { ...earlier, congestion_surcharge: 2.5, airport_fee: 1.25 });
    const later = { ...always, rush_hour_surcharge: 5, congestion_surcharge: 2.5 };
    assert.deepEqual(on('2022-12-19'), { ...later, airport_fee: 1.25 });
    assert.deepEqual(on('2025-01-03'), { ...later, airport_fee: 1.75 });
    assert.deepEqual(on('2025-01-06'), { ...later, airport_fee: 1.75, cbd_congestion_fee: 0.75 });
  });

  it("follow the clock, and the meters' holidays", () => {
    const extra = (date: string, hour: number) => {
      const { rush_hour_surcharge = 0, night_surcharge = 0 } = due('green', HARLEM, HARLEM, date, hour);
      return rush_hour_surcharge + night_surcharge;
    };
    assert.deepEqual(
      [5.99, 6, 15.99, 16, 19.99, 20].map((hour) => extra('2023-03-01', hour)),
      [1, 0, 0, 2.5, 2.5, 1],
    );
    // A Saturday, Presidents' Day, Election Day, and the Friday that stands in for Veterans Day.
    for (const date of ['2023-03-04', '2023-02-20', '2023-11-07', '2023-11-10']) assert.equal(extra(date, 17), 0, date);
    assert.equal(extra('2023-06-19', 17), 2.5);
    assert.equal('night_surcharge' in due('yellow', TIMES_SQUARE, JFK, '2023-03-01', 23), false);
  });

  it('differ by service and by place', () => {
    const noon = (service: Service, from: number, to: number) => due(service, from, to, '2025-02-05', 12);
    assert.deepEqual(noon('yellow', LAGUARDIA, ASTORIA), { ...always, laguardia_surcharge: 5, airport_fee: 1.75 });
    assert.deepEqual(noon('green', ASTORIA, LAGUARDIA), { ...always, laguardia_surcharge: 5 });
    assert.deepEqual(noon('yellow', YORKVILLE, HARLEM), { ...always, congestion_surcharge: 2.5 });
    assert.deepEqual(noon('green', YORKVILLE, HARLEM), always);
    assert.deepEqual(noon('green', HARLEM, YORKVILLE), { ...always, congestion_surcharge: 2.75 });
    assert.deepEqual(noon('yellow', TIMES_SQUARE, NEWARK), { improvement_surcharge: 1, cbd_congestion_fee: 0.75 });
    assert.deepEqual(noon('fhvhv', TIMES_SQUARE, JFK), {
      airport_fee: 2.5,
      congestion_surcharge: 2.75,
      cbd_congestion_fee: 1.5,
      sales_tax: 8.875,
      black_car_fund: 2.75,
    });
  });
});
