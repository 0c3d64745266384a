import assert from 'node:assert/strict';
import { matchZone } from '#lib/tlc/zones/match.js';

const NAMES = {
  7: 'Astoria',
  8: 'Astoria Park',
  56: 'Corona',
  57: 'Corona',
  74: 'East Harlem North',
  75: 'East Harlem South',
  138: 'LaGuardia Airport',
  206: "Saint George's",
  230: 'Times Sq/Theatre District',
};
const ZONES = Object.entries(NAMES).map(([id, name]) => ({ id: Number(id), borough: 'Queens', name }));

describe('matchZone', () => {
  const meant = {
    ' 74 ': 74,
    ASTORIA: 7,
    'north east harlem': 74,
    'e harlem s': 75,
    'Est Halrem North': 74,
    'la guardia': 138,
    LGA: 138,
    'times square': 230,
    'St. Georges': 206,
    'Astoria Park, Queens': 8,
    'Astoria, Queens': 7,
    corona: 56,
  };
  for (const [text, id] of Object.entries(meant)) {
    it(`takes "${text}" for zone ${id}`, () => {
      assert.equal(matchZone(ZONES, text).id, id);
    });
  }

  it('lists the candidates for an unclear name', () => {
    assert.throws(() => matchZone(ZONES, 'harlem'), /could be East Harlem North \(74\) or East Harlem South \(75\)/);
  });

  it('refuses what is no zone', () => {
    for (const text of ['Paris', 'West Harlem North', '', '?'])
      assert.throws(() => matchZone(ZONES, text), /No zone is called/);
    assert.throws(() => matchZone(ZONES, 266), /no zone 266/);
  });

  it('understands only IDs without zone names', () => {
    assert.equal(matchZone([], 'jfk').name, 'Zone 132');
    assert.throws(() => matchZone([], 'Astoria'), /--zones/);
  });
});
