import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dailyColumn } from '#lib/models/features/daily-column.js';
import { tripsOf, type TripColumns } from '#lib/models/features/trip-columns.js';

describe('A column by day', () => {
  it('is what each row would give, for days that share a slot or are unknown', () => {
    const ofRow = ({ pickup_at, service }: TripColumns['columns'], row: number) =>
      pickup_at[row] * 4 + (service[row] || 0);
    const trip = fc.tuple(fc.constantFrom(0, 1, 4096, -4096, 19_400, NaN), fc.constantFrom(0, 1, 2, NaN));
    const property = fc.property(fc.array(trip, { size: 'medium' }), (rows) => {
      const [pickup_at, service] = [0, 1].map((at) => Float32Array.from(rows, (row) => row[at]));
      const trips = tripsOf(rows.length, { pickup_at, service });
      assert.deepEqual(
        [...dailyColumn(trips, ofRow)],
        rows.map((_, row) => ofRow(trips.columns, row)),
      );
    });
    fc.assert(property, { seed: 42 });
  });
});
