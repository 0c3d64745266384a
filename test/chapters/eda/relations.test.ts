import assert from 'node:assert/strict';
import { correlateMeasures } from '#lib/chapters/eda/questions/correlation.js';
import { fareByDistance } from '#lib/chapters/eda/questions/fare-by-distance.js';
import { tripsByHour, tripsByWeekday } from '#lib/chapters/eda/questions/hours.js';
import { findLongTrips } from '#lib/chapters/eda/questions/long-trips.js';
import { sampleFrame } from '#lib/chapters/eda/questions/sample-frame.js';
import { summariseTrips } from '#lib/chapters/eda/questions/summary.js';
import { distanceAnswer } from '#lib/chapters/eda/relations.js';
import { weekendNote } from '#lib/chapters/eda/time.js';
import { LacksData } from '#lib/core/errors.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertClose } from '../../support/assert.js';
import { silverWorkspace } from '../../support/silver.js';

describe('relations between measures', () => {
  let workspace: Workspace;
  before(async () => {
    // 6 January 2023 is a Friday.
    workspace = await silverWorkspace([
      { pickup_at: '2023-01-06 08:00:00', distance_miles: 1, fare: 6, total: 7, duration_min: 3, passengers: 1 },
      { pickup_at: '2023-01-07 08:59:59', distance_miles: 2, fare: 12, total: 13, duration_min: 6, passengers: 1 },
      { pickup_at: '2023-01-08 23:00:00', distance_miles: 3, fare: 12, total: 13, duration_min: 1200, passengers: 1 },
      { pickup_at: '2023-01-08 08:30:00', service: 'fhvhv', distance_miles: 9, fare: 40 },
    ]);
  });
  after(() => workspace.close());

  it('correlates within a service, and leaves out what is constant or missing', async () => {
    const correlations = await correlateMeasures(workspace);
    const withFare = new Map(correlations.filter(({ first }) => first === 'fare').map(({ second, r }) => [second, r]));
    // Centred: distances −1, 0, 1 and fares −4, 2, 2.
    assertClose(withFare.get('distance_miles') ?? NaN, 6 / Math.sqrt(2 * 24), 1e-6);
    assert.deepEqual([...withFare.keys()], ['distance_miles', 'duration_min', 'total']);
    assert.ok(correlations.every(({ service }) => service === 'yellow'));
  });

  it('never credits the total with explaining the fare', async () => {
    const untimed = (await correlateMeasures(workspace)).filter(({ second }) => second !== 'duration_min');
    assert.match(distanceAnswer(untimed)?.text ?? '', /\*\*distance\*\*.*0\.87/);
  });

  it('fits a line where there is more than one distance', async () => {
    const [yellow, forHire] = await fareByDistance(workspace);
    assert.deepEqual(yellow.line, { perMile: 6 / 2, base: 10 - 3 * 2 });
    assert.deepEqual(forHire, { service: 'fhvhv', cells: [{ miles: 9, fare: 38.5, trips: 1 }], line: null });
  });

  it('sets a meter left running apart', async () => {
    // Centred: minutes −400, −397, 797 and fares −4, 2, 2.
    const rWith = Number((2400 / Math.sqrt(24 * (400 ** 2 + 397 ** 2 + 797 ** 2))).toFixed(6));
    assert.deepEqual(await findLongTrips(workspace), [
      { service: 'yellow', trips: 1, share: 1 / 3, meanWith: 403, meanWithout: 4.5, rWith, rWithout: 1 },
    ]);
  });

  it('keeps its minutes and its speed out of the summary and the correlations, but not its fare', async () => {
    const means = (await summariseTrips(workspace)).filter(({ service }) => service === 'yellow');
    assert.deepEqual(
      means.slice(0, 4).map(({ mean }) => mean),
      [10, 2, 4.5, 20],
    );
    const pairs = await correlateMeasures(workspace);
    assert.equal(pairs.find(({ first, second }) => first === 'fare' && second === 'duration_min')?.r, 1);
  });

  it('averages by service and hour', async () => {
    assert.deepEqual(await tripsByHour(workspace), [
      { service: 'yellow', hour: 8, trips: 2, kept: 2, meanFare: 9, meanMiles: 1.5, meanMinutes: 4.5 },
      { service: 'yellow', hour: 23, trips: 1, kept: 1, meanFare: 12, meanMiles: 3, meanMinutes: null },
      { service: 'fhvhv', hour: 8, trips: 1, kept: 1, meanFare: 40, meanMiles: 9, meanMinutes: 10 },
    ]);
  });

  it('takes Saturday and Sunday for the weekend', async () => {
    const days = await tripsByWeekday(workspace);
    assert.deepEqual(
      days.slice(0, 7).map(({ trips }) => trips),
      [0, 0, 0, 0, 1, 1, 1],
    );
    assert.match(weekendNote(days)?.text ?? '', /Sunday hold 75\.0%.*Saturday hold 50\.0%.*mislabel 75\.0%/);
  });

  it('hands danfo the trips that have every column asked for', async () => {
    const frame = await sampleFrame(workspace, { columns: ['fare', 'total'] });
    assert.deepEqual(frame.columns, ['service', 'fare', 'total']);
    assert.deepEqual([frame.shape[0], frame.column('fare').mean(), frame.column('total').mean()], [3, 10, 11]);
    await assert.rejects(sampleFrame(workspace, { columns: ['tip'] }), LacksData);
  });
});
