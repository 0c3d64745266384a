import assert from 'node:assert/strict';
import { join } from 'node:path';
import { seededRandom } from '#lib/core/random.js';
import { bordersOf } from '#lib/tlc/zones/borders.js';
import { LANDMARKS } from '#lib/tlc/zones/landmarks.js';
import { zoneLocator } from '#lib/tlc/zones/locate.js';
import { matchPlace, matchZone, suggestPlaces } from '#lib/tlc/zones/match.js';
import { readZones, readZoneShapes } from '#lib/tlc/zones/read.js';
import type { Ring, Zone, ZoneShape } from '#lib/tlc/zones/zone.js';
import { needRealData } from '../../support/needs.js';

const NAMES = {
  7: 'Astoria',
  8: 'Astoria Park',
  14: 'Bay Ridge',
  53: 'College Point',
  56: 'Corona',
  57: 'Corona',
  74: 'East Harlem North',
  75: 'East Harlem South',
  138: 'LaGuardia Airport',
  206: "Saint George's",
  211: 'SoHo',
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
    'the Met': 43,
    yankee: 247,
    'Brooklyn Bridge': 231,
    'Brooklyn Bridge, Brooklyn side': 65,
    'Manhattan Bridge Brooklyn': 66,
  };
  for (const [text, id] of Object.entries(meant)) {
    it(`takes "${text}" for zone ${id}`, () => {
      assert.equal(matchZone(ZONES, text).id, id);
    });
  }

  it('lists the candidates for an unclear name', () => {
    assert.throws(() => matchZone(ZONES, 'harlem'), /could be East Harlem North \(74\), East Harlem South \(75\)/);
  });

  it('refuses what is no zone', () => {
    for (const text of ['Paris', 'West Harlem North', '', '?'])
      assert.throws(() => matchZone(ZONES, text), /No zone is called/);
    assert.throws(() => matchZone(ZONES, 266), /no zone 266/);
  });

  it('offers a weak match, and never takes it', () => {
    const weak = { NoHo: 'SoHo', 'Bay Bridge': 'Bay Ridge', 'Queens Point': 'College Point', oho: 'SoHo', so: 'SoHo' };
    for (const [text, name] of Object.entries(weak))
      assert.throws(() => matchZone(ZONES, text), new RegExp(`(Did you mean|could be) .*${name}`), text);
  });

  it('says which end of a bridge it took', () => {
    assert.equal(matchPlace(ZONES, 'brooklyn bridge').label, 'Brooklyn Bridge (Manhattan end)');
  });

  it('suggests places for an unfinished name', () => {
    const labels = suggestPlaces(ZONES, 'astor').map(({ label }) => label);
    assert.deepEqual(labels, ['Astoria', 'Astoria Park']);
  });

  it('understands only IDs and landmarks without zone names', () => {
    assert.equal(matchZone([], 'MoMA').id, 161);
    assert.throws(() => matchZone([], 'Chelsea'), /--zones/);
    assert.equal(matchZone([], 'jfk').name, 'Zone 132');
    assert.throws(() => matchZone([], 'Astoria'), /--zones/);
  });
});

describe('coordinates', () => {
  const square: Ring = [
    [-74, 40.7],
    [-73.99, 40.7],
    [-73.99, 40.71],
    [-74, 40.71],
    [-74, 40.7],
  ];
  const borders = bordersOf([{ id: 7, polygons: [[square]] }]);

  it('are read in either order, and in the usual spellings', () => {
    for (const text of ['40.705,-73.995', '-73.995 40.705', '(40.705, −73.995)', '40.705° N, 73.995° W']) {
      const { zone, label } = matchPlace(ZONES, text, borders);
      assert.deepEqual([zone.name, label], ['Astoria', '40.705, -73.995'], text);
    }
  });

  it('may be just off the shore, but not outside the city', () => {
    assert.equal(matchPlace(ZONES, '40.7105, -73.995', borders).zone.id, 7);
    for (const text of ['40.712, -73.995', '48.85, 2.35', '40.705, 73.995'])
      assert.throws(() => matchPlace(ZONES, text, borders), /in no taxi zone/);
  });

  it('need shapes', () => {
    assert.throws(() => matchPlace(ZONES, '40.705,-73.995'), /no zone shapes.*--zones/);
  });
});

describe("places among TLC's zones", () => {
  let zones: Zone[];
  let shapes: ZoneShape[];

  before(async function () {
    const folder = join(needRealData(this), 'zones');
    zones = await readZones({ lookup: join(folder, 'taxi_zone_lookup.csv') });
    ({ shapes } = await readZoneShapes(join(folder, 'taxi_zones.zip')));
  });

  it('puts each landmark in the zone whose shape holds it, by each of its names', () => {
    const locate = zoneLocator(shapes);
    for (const { names, zone, latitude, longitude, end } of LANDMARKS) {
      assert.equal(locate(longitude, latitude), zone, names[0]);
      if (end) assert.equal(zones.find(({ id }) => id === zone)?.borough, end, names[0]);
      for (const name of names) {
        const place = matchPlace(zones, end ? `${name}, ${end}` : name);
        assert.equal(place.zone.id, zone, name);
        assert.deepEqual(matchPlace(zones, place.label), place, name);
      }
    }
  });

  it('finds each zone by its name', () => {
    for (const { name } of zones) assert.equal(matchZone(zones, name).name, name);
  });

  it('guesses at no place that it does not know', () => {
    const unknown =
      'NoHo, Manhattan College, Queens Center, Park Avenue, Staten Island, NYC, Downtown, Brooklyn Library';
    for (const text of unknown.split(', ')) assert.throws(() => matchZone(zones, text), /Did you mean|could be/, text);
  });

  it("places 99% of points as the exact shapes do, by a model's lighter borders", () => {
    const [locate, borders, random] = [zoneLocator(shapes), bordersOf(shapes), seededRandom(1)];
    const points = Array.from({ length: 3000 }, () => [-74.05 + 0.3 * random(), 40.57 + 0.3 * random()]);
    const onLand = points.filter(([x, y]) => locate(x, y) !== null);
    const agreed = onLand.filter(([x, y]) => matchPlace(zones, `${y},${x}`, borders).zone.id === locate(x, y));
    assert.ok(onLand.length > 1000 && agreed.length > 0.99 * onLand.length, `${agreed.length} of ${onLand.length}`);
  });
});
