import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import { isMissed, nextSuchTime, parseDeparture } from '#lib/models/serving/departure.js';
import { milesIn, minutesIn } from '#lib/models/serving/units.js';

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

  it('may name its month', () => {
    for (const text of ['Jan 15 2025 8:30pm', 'January 15th, 2025, 8:30 PM', '20:30 on 15 Jan 2025'])
      assert.deepEqual(parseDeparture(text), { day, hour: 20.5 }, text);
    assert.throws(() => parseDeparture('Feb 30 2025'), InputError);
  });

  it('is the next such time for an arrival, and is known to have passed', () => {
    const now = Date.parse('2025-01-16T02:00Z');
    assert.deepEqual(
      ['9am', '10pm', 'midnight', 'today 9am'].map((text) => nextSuchTime(text, now)),
      ['tomorrow 09:00', 'today 22:00', 'tomorrow 00:00', 'today 9am'],
    );
    assert.deepEqual(
      ['today 9am', 'today', '9am', '2025-01-15 9am'].map((text) => isMissed(text, { day, hour: 9 }, now)),
      [true, false, false, false],
    );
    assert.equal(isMissed('today 10pm', { day, hour: 21.5 }, now), false);
  });

  it('can be now', () => {
    const { day = NaN, hour = NaN } = parseDeparture('now');
    const hoursBehind = Date.now() / 3_600_000 - (day * 24 + hour);
    assert.ok(hoursBehind > 3.9 && hoursBehind < 5.1);
  });

  it("counts days from New York's today", () => {
    // It is Wednesday evening there, and already Thursday in UTC.
    const now = Date.parse('2025-01-16T02:00Z');
    const meant = {
      '8am': [undefined, 8],
      '8:30 p.m.': [undefined, 20.5],
      noon: [undefined, 12],
      midnight: [undefined, 0],
      today: [day, undefined],
      'Tomorrow at 8am': [day + 1, 8],
      '8.15am tomorrow': [day + 1, 8.25],
      'friday 6pm': [day + 2, 18],
      'fri midnight': [day + 3, 0],
      'wednesday 10pm': [day, 22],
      'wednesday 6pm': [day + 7, 18],
      'next wed': [day + 7, undefined],
      'tonight at 11': [day, 23],
      'tonight 1am': [day + 1, 1],
      '2025-01-15 noon': [day, 12],
    };
    for (const [text, [onDay, hour]] of Object.entries(meant))
      assert.deepEqual(parseDeparture(text, now), { day: onDay, hour }, text);
    for (const text of ['8', 'tomorrow 8', 'tonight', 'month', 'friday friday', 'tomorrow 25pm'])
      assert.throws(() => parseDeparture(text, now), InputError, text);
  });

  it('is refused if no clock could show it', () => {
    for (const text of ['', 'soon', '2025-02-30', '2025-13-01', '24:00', '8:61', '13:00 pm', '03/04/2023', '10:00Z']) {
      assert.throws(() => parseDeparture(text), InputError, text);
    }
  });
});

describe('units', () => {
  it('gives miles', () => {
    assert.deepEqual(['3mi', '2.5 Miles', '5km', '800 m'].map(milesIn), [3, 2.5, 5 / 1.609344, 800 / 1609.344]);
    for (const text of ['3', '3m', 'km', '5 kg', '-2km', '1,5km']) assert.equal(milesIn(text), undefined, text);
  });

  it('gives minutes', () => {
    const texts = ['25min', '1h10', '1 h 10 min', '1.5 hours', '90s', '2m30s', '2h'];
    assert.deepEqual(texts.map(minutesIn), [25, 70, 70, 90, 1.5, 2.5, 120]);
    for (const text of ['25', '', 'h', '5km', '1:10']) assert.equal(minutesIn(text), undefined, text);
  });
});
