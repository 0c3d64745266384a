import assert from 'node:assert/strict';
import fc from 'fast-check';
import { countCodes } from '#lib/chapters/eda/questions/cardinality.js';
import { findFlatFares, findSpikes } from '#lib/chapters/eda/questions/flat-fares.js';
import { momentsOf, quantileOf, type Frequencies } from '#lib/chapters/eda/questions/frequencies.js';
import { histogramOf } from '#lib/chapters/eda/questions/histogram.js';
import { summariseTrips } from '#lib/chapters/eda/questions/summary.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertClose } from '../../support/assert.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

function counted(numbers: number[]): Frequencies {
  const values = [...new Set(numbers)].sort((a, b) => a - b);
  return { values, trips: values.map((value) => numbers.filter((number) => number === value).length) };
}

const times = <Item>(length: number, item: Item) => Array.from({ length }, () => item);

describe('statistics of counted values', () => {
  const numbers = fc.array(fc.integer({ min: -5, max: 20 }), { minLength: 2, maxLength: 60 });

  it('gives the quantile of the sorted values', () => {
    const property = fc.property(numbers, fc.double({ min: 0, max: 1, noNaN: true }), (list, share) => {
      const sorted = list.toSorted((a, b) => a - b);
      const rank = share * (list.length - 1);
      const expected = sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
      assertClose(quantileOf(counted(list), share), expected, 1e-9);
    });
    fc.assert(property, { seed: 42 });
  });

  it('gives the mean and the sample deviation', () => {
    const property = fc.property(numbers, (list) => {
      const [sum, squares] = [1, 2].map((power) => list.reduce((total, value) => total + value ** power, 0));
      const { mean, deviation } = momentsOf(counted(list));
      assertClose(mean, sum / list.length, 1e-9);
      assertClose((deviation ?? NaN) ** 2, (squares - sum ** 2 / list.length) / (list.length - 1), 1e-9);
    });
    fc.assert(property, { seed: 42 });
    assert.equal(momentsOf(counted([4])).deviation, null);
  });
});

describe('findSpikes', () => {
  // A meter's fares: $3 and then steps of $0.70, each a little rarer than the last.
  const metered = Array.from({ length: 130 }, (_, tick) => times(Math.ceil(200 * 0.96 ** tick), 3 + 0.7 * tick)).flat();

  it('takes neither the ticks of a meter nor the commonest fare for a spike', () => {
    assert.deepEqual(findSpikes(counted(metered)), []);
  });

  it('finds flat fares wherever they are, the largest first', () => {
    const spikes = findSpikes(counted([...metered, ...times(40, 61), ...times(90, 83)]));
    assert.deepEqual(
      spikes.map(({ fare, trips }) => [fare, trips]),
      [
        [83, 90],
        [61, 40],
      ],
    );
  });

  it('takes four equal fares for chance', () => {
    assert.deepEqual(findSpikes(counted([5, 9, 14, ...times(4, 52)])), []);
  });
});

describe('the distributions of a workspace', () => {
  let workspace: Workspace;
  before(async () => {
    workspace = await silverWorkspace([
      ...[3.49, 3.5, 7, 10, 200].map((fare, at): Trip => ({ fare, rate_code: 1, passengers: at < 2 ? 2 : null })),
      ...times<Trip>(6, { service: 'green', fare: 70, rate_code: 2 }),
      ...times<Trip>(5, { service: 'green', fare: 20, rate_code: 5 }),
      { service: 'green', fare: 69.5, rate_code: null },
    ]);
  });
  after(() => workspace.close());

  it('summarises each service apart, over the trips that have the measure', async () => {
    const summaries = await summariseTrips(workspace);
    const [yellow, green] = summaries.filter(({ column }) => column === 'fare');
    assert.deepEqual(
      [yellow.min, yellow.lowerQuartile, yellow.median, yellow.upperQuartile, yellow.max],
      [3.49, 3.5, 7, 10, 200],
    );
    assertClose(green.mean, (6 * 70 + 5 * 20 + 69.5) / 12, 1e-9);
    assert.equal(green.median, (69.5 + 70) / 2);
    const passengers = summaries.filter(({ column }) => column === 'passengers');
    assert.deepEqual(
      passengers.map(({ service, trips, mean }) => [service, trips, mean]),
      [['yellow', 2, 2]],
    );
  });

  it('puts a value on an edge in the upper bin, and counts what lies past the last', async () => {
    const { end, services } = await histogramOf(workspace, 'fare');
    assert.equal(end, 140);
    assert.deepEqual(
      services[0].bins.slice(0, 4).map(({ trips }) => trips),
      [1, 1, 2, 0],
    );
    assert.equal(services[0].beyond, 1);
  });

  it('names a flat fare from its own trips', async () => {
    assert.deepEqual(await findFlatFares(workspace), [
      {
        service: 'green',
        fare: 70,
        trips: 6,
        neighbourTrips: 1,
        share: 6 / 12,
        kind: 'jfk',
        jfkRate: 6,
        negotiated: 0,
      },
      {
        service: 'green',
        fare: 20,
        trips: 5,
        neighbourTrips: 0,
        share: 5 / 12,
        kind: 'negotiated',
        jfkRate: 0,
        negotiated: 5,
      },
    ]);
  });

  it('counts codes without the nulls', async () => {
    assert.deepEqual(
      (await countCodes(workspace)).map((row) => [row.service, row.column, row.distinct, row.commonest, row.share]),
      [
        ['yellow', 'rate_code', 1, 1, 1],
        ['green', 'rate_code', 2, 2, 6 / 11],
      ],
    );
  });
});
