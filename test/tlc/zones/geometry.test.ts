import assert from 'node:assert/strict';
import fc from 'fast-check';
import { zoneLocator } from '#lib/tlc/zones/locate.js';
import { zoneOutlines } from '#lib/tlc/zones/outlines.js';
import type { Ring } from '#lib/tlc/zones/zone.js';

/** The points at a taxicab distance of `radius` from (x, 0), anticlockwise. */
const diamond = (x: number, radius: number): Ring => [
  [x + radius, 0],
  [x, radius],
  [x - radius, 0],
  [x, -radius],
  [x + radius, 0],
];

describe('zone geometry', () => {
  it('locates points in zones with holes, enclaves and islands', () => {
    const locate = zoneLocator([
      { id: 1, polygons: [[diamond(0, 3), diamond(0, 2)], [diamond(5, 1)]] },
      { id: 2, polygons: [[diamond(0, 1)]] },
    ]);
    // Heights in eighths meet the corners exactly; the offset keeps points off the edges.
    const eighths = fc.integer({ min: -32, max: 52 }).map((value) => value / 8);
    fc.assert(
      fc.property(
        eighths.map((x) => x + 0.01),
        eighths,
        (x, y) => {
          const away = Math.abs(x) + Math.abs(y);
          const expected = away < 1 ? 2 : (away > 2 && away < 3) || Math.abs(x - 5) + Math.abs(y) < 1 ? 1 : null;
          assert.equal(locate(x, y), expected);
        },
      ),
      { seed: 1, numRuns: 2000 },
    );
    assert.deepEqual([locate(NaN, 0), locate(0, NaN), zoneLocator([])(0, 0)], [null, null, null]);
  });

  it('outlines each zone once, without specks or needless corners', () => {
    const detailed = diamond(0, 1);
    detailed.splice(1, 0, [0.5, 0.5001]);
    const shapes = [detailed, diamond(3, 0.001), diamond(5, 0.5)].map((ring) => ({ id: 9, polygons: [[ring]] }));
    assert.deepEqual(zoneOutlines(shapes), [{ id: 9, polygons: [[diamond(0, 1)], [diamond(5, 0.5)]] }]);
  });
});
