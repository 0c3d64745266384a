import assert from 'node:assert/strict';
import { tripsOf } from '#lib/models/features/trip-columns.js';
import { coefficientName, studyTable, TAXI_FEATURES } from '#lib/chapters/tips/studies/study-features.js';

function featureOf(name: string, known: Record<string, number[]>): number[] {
  const columns = Object.entries(known).map(([input, values]) => [input, Float32Array.from(values)] as const);
  const table = studyTable(TAXI_FEATURES, tripsOf(columns[0][1].length, Object.fromEntries(columns)));
  return [...table.columns[table.features.findIndex((feature) => feature.name.startsWith(name))]];
}

describe('the features of the taxi tip study', () => {
  it('flags the three airports at either end, and not the Upper East Side', () => {
    const zones = { pickup_zone_id: [132, 4, 138, 236, NaN], dropoff_zone_id: [4, 1, 186, 237, 4] };
    assert.deepEqual(featureOf('To or from an airport', zones), [1, 1, 1, 0, NaN]);
    assert.deepEqual(featureOf('To or from Midtown', zones), [0, 0, 1, 0, NaN]);
  });

  it('bins hours and distances at the stated edges', () => {
    assert.deepEqual(featureOf('Rush hour', { pickup_hour: [15.99, 16, 19.99, 20] }), [0, 1, 1, 0]);
    assert.deepEqual(featureOf('Trip length', { distance_miles: [2, 2.1, 8.1, 15.1, NaN] }), [0, 1, 2, 3, NaN]);
    assert.deepEqual(featureOf('Fare per mile', { fare: [12, 12], distance_miles: [3, 0.01] }), [4, NaN]);
  });

  it('tells a corridor from its reverse, and names it by its zones', () => {
    const codes = featureOf('Corridor', { pickup_zone_id: [265, 132, NaN], dropoff_zone_id: [132, 265, 1] });
    const zones = [{ id: 132, borough: 'Queens', name: 'JFK Airport' }];
    const nameOf = (code: number) => coefficientName(TAXI_FEATURES, { feature: 'Corridor', level: code }, zones);
    assert.deepEqual(codes.slice(0, 2).map(nameOf), [
      'Corridor: Zone 265 to JFK Airport',
      'Corridor: JFK Airport to Zone 265',
    ]);
    assert.ok(Number.isNaN(codes[2]));
  });
});
