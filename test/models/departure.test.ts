import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import { parseDeparture } from '#lib/models/serving/departure.js';

describe('a time of departure', () => {
  const day = Date.UTC(2025, 0, 15) / 86_400_000;

  it('is read in the usual spellings', () => {
    for (const text of ['2025-01-15 20:30', '2025-01-15T20:30:00', ' 2025-01-15 8:30 PM ', '2025-01-15 20:30:00.000']) {
      assert.deepEqual(parseDeparture(text), { day, hour: 20.5 }, text);
    }
    assert.deepEqual(parseDeparture('2025-01-15'), { day, hour: undefined });
    assert.deepEqual(parseDeparture('12:15am'), { day: undefined, hour: 0.25 });
  });

  it("is moved to New York's clocks if it has an offset", () => {
    assert.deepEqual(parseDeparture('2025-01-16T01:30Z'), { day, hour: 20.5 });
    assert.deepEqual(parseDeparture('2025-01-15T20:30:00-05:00'), { day, hour: 20.5 });
    assert.equal(parseDeparture('2025-07-01T12:00+0200').hour, 6);
  });

  it('can be now', () => {
    const { day = NaN, hour = NaN } = parseDeparture('now');
    const hoursBehind = Date.now() / 3_600_000 - (day * 24 + hour);
    assert.ok(hoursBehind > 3.9 && hoursBehind < 5.1);
  });

  it('is refused if no clock could show it', () => {
    for (const text of ['', 'soon', '2025-02-30', '2025-13-01', '24:00', '8:61', '13:00 pm', '03/04/2023', '10:00Z']) {
      assert.throws(() => parseDeparture(text), InputError, text);
    }
  });
});
