import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { findZoneFiles, isZoneFile, namedZoneFiles } from '#lib/tlc/zones/files.js';
import { zoneLocator } from '#lib/tlc/zones/locate.js';
import { readZones, readZoneShapes } from '#lib/tlc/zones/read.js';
import { assertAllClose } from '../../support/assert.js';
import { needRealData } from '../../support/needs.js';
import { scratchFolder } from '../../support/paths.js';
import { shapefileParts } from './shapefile.js';

function saved(name: string, content: string | Uint8Array, folder = scratchFolder()): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const lookupOf = (content: string | Uint8Array) => readZones({ lookup: saved('lookup.csv', content) });

describe('the zone lookup', () => {
  const plain = 'LocationID,Borough,Zone\n1,EWR,Café Row\n2,Queens,"Oak, Upper"\n';
  const forms: Record<string, string | Uint8Array> = {
    'as published': plain,
    'with a byte-order mark': `\ufeff${plain}`,
    'in UTF-16': Buffer.from(`\ufeff${plain}`, 'utf16le'),
    'in big-endian UTF-16': Buffer.from(`\ufeff${plain}`, 'utf16le').swap16(),
    'in a Windows code page': Buffer.from(plain, 'latin1'),
    'with semicolons, a title and empty rows':
      'Zones\r\n\r\nlocation id;BOROUGH;zone\r\n;;\r\n2;Queens;Oak, Upper\n1,0;EWR;Café Row',
    'with tabs and an index column':
      '\tzone\tlocation_id\tborough\n0\tCafé Row\t1.0\tEWR\n1\tOak, Upper\t2.0\tQueens\n',
    'with boroughs as they were typed': plain.replace('EWR', 'ewr.').replace('Queens', 'ＱUEENS'),
    'with spaces round its cells': 'LocationID , Borough , Zone\n1 , EWR , Café Row\n2, "Queens", "Oak, Upper"\n',
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`is read ${form}`, async () => {
      assert.deepEqual(await lookupOf(content), [
        { id: 1, borough: 'EWR', name: 'Café Row' },
        { id: 2, borough: 'Queens', name: 'Oak, Upper' },
      ]);
    });
  }

  it('warns of a guessed code page with its line, and keeps the UTF-8 around it', async () => {
    const read = async (...ending: number[]) => {
      const warnings: string[] = [];
      const lookup = saved(
        'lookup.csv',
        Buffer.concat([Buffer.from(`\ufeff${plain}3,Bronx,m² `), Buffer.from(ending)]),
      );
      const zones = await readZones({ lookup }, (message) => warnings.push(message));
      return { names: zones.map(({ name }) => name), warnings };
    };
    assert.deepEqual(await read(), { names: ['Café Row', 'Oak, Upper', 'm²'], warnings: [] });
    const { names, warnings } = await read(0x92);
    assert.deepEqual(names, ['Café Row', 'Oak, Upper', 'm² ’']);
    assert.match(warnings.join(), /lookup\.csv, line 4: .*Windows-1252.*save it as UTF-8/);
  });

  it('gives the same last two zones in both its versions', async () => {
    const old = await lookupOf('LocationID,Borough,Zone\n264,Unknown,NV\n265,Unknown,NA');
    assert.deepEqual(await lookupOf('LocationID,Borough,Zone\n264,Unknown,N/A\n265,N/A,Outside of NYC'), old);
    assert.deepEqual(
      old.map((zone) => zone.name),
      ['Unknown', 'Outside of NYC'],
    );
  });

  it('is refused with the cause', async () => {
    await assert.rejects(lookupOf('<html>Not found</html>'), /lookup\.csv is not a zone lookup/);
    await assert.rejects(lookupOf('LocationID,Borough,Zone\n'), /lists no zones/);
    await assert.rejects(lookupOf('LocationID,Borough,Zone\n1,EWR,\n2,Queens, '), /its column Zone is empty/);
    await assert.rejects(lookupOf(`${plain}x,Queens,Elm`), /zone ID "x"/);
    await assert.rejects(lookupOf(`${plain}2,Queens,Elm`), /names zone 2 twice/);
    await assert.rejects(lookupOf(`${plain}3,Queens,"Elm`), /quot/i);
  });
});

describe('zone shapes', () => {
  const parts = shapefileParts();

  it('are projected from feet, zipped or loose', async () => {
    const inFolder = Object.fromEntries(
      Object.entries(parts).map(([name, content]) => [`taxi_zones/${name}`, content]),
    );
    const zipped = await readZoneShapes(
      saved('z.zip', zipSync({ ...inFolder, '__MACOSX/._z.shp': new Uint8Array(9) })),
    );
    assert.deepEqual(zipped.zones, [{ id: 7, borough: 'Queens', name: 'Oak Row' }]);
    // By the definition of EPSG:2263, its false origin is at 74° W, 40° 10′ N.
    assertAllClose(zipped.shapes[0].polygons[0][0][0], [-74, 40 + 10 / 60], 1e-8);

    const folder = scratchFolder();
    for (const [name, content] of Object.entries(parts)) saved(name, content, folder);
    assert.deepEqual(await readZoneShapes(join(folder, 'taxi_zones.shp')), zipped);
    assert.deepEqual(await readZones(await namedZoneFiles(folder)), zipped.zones);
  });

  it('are refused with the cause', async () => {
    const geoJson = (properties: object, x: number) =>
      JSON.stringify({ features: [{ properties, geometry: { type: 'Polygon', coordinates: [[[x, 40]]] } }] });
    const refusals: [string, string | Uint8Array, RegExp][] = [
      ['z.zip', '<html>', /z\.zip can't be read as zone shapes: it is damaged/],
      ['z.zip', zipSync({ 'z.shp': parts['taxi_zones.shp'] }), /no \.dbf part/],
      ['z.zip', zipSync({ 'z.shp': new Uint8Array(64_000_001) }, { level: 1 }), /over 64\.0 MB/],
      ['z.geojson', '[]', /not a FeatureCollection/],
      ['z.geojson', geoJson({}, -74), /no LocationID/],
      ['z.geojson', geoJson({ LocationID: 1 }, 984250), /not longitudes/],
    ];
    for (const [name, content, message] of refusals)
      await assert.rejects(readZoneShapes(saved(name, content)), message);
  });

  it("agree between TLC's shapefile and the city's GeoJSON", async function () {
    const folder = join(needRealData(this), 'zones');
    const [tlc, city] = await Promise.all(
      ['taxi_zones.zip', 'nyc_taxi_zones_opendata.geojson'].map((name) => readZoneShapes(join(folder, name))),
    );
    assert.deepEqual([tlc.shapes.length, tlc.zones.length], [263, 260]);
    assert.deepEqual(tlc.zones, city.zones);
    assertAllClose(tlc.shapes[0].polygons[0][0][0], city.shapes[0].polygons[0][0][0], 1e-6);
    const locate = zoneLocator(tlc.shapes);
    assert.deepEqual([locate(-73.7781, 40.6413), locate(-73.9855, 40.758), locate(0, 0)], [132, 230, null]);
    const [current, old] = ['taxi_zone_lookup.csv', 'taxi+_zone_lookup.csv'].map((name) => join(folder, name));
    assert.deepEqual(await readZones({ lookup: old }), await readZones({ lookup: current }));
  });
});

describe('finding zone files', () => {
  it('tells them from trips by name', () => {
    const names = [
      'taxi+_zone_lookup.csv',
      'NYC Taxi Zones.geojson',
      'zones',
      'zone_132_trips.csv',
      'zones_joined.parquet',
      'ozone.csv',
    ];
    assert.deepEqual(names.map(isZoneFile), [true, true, true, false, false, false]);
  });

  it('prefers the current lookup, and looks in a folder of zones', async () => {
    const folder = scratchFolder();
    const names = ['taxi_zone_lookup.csv', 'zones/taxi_zones/taxi_zones.shp', 'taxi+_zone_lookup.csv', 'trips.csv'];
    const [lookup, shapes] = names.map((name) => saved(name, '', folder));
    assert.deepEqual(await findZoneFiles([join(folder, 'nowhere'), folder]), { lookup, shapes });
  });

  it('takes any name that the user points to, and refuses a place with none', async () => {
    const lookup = saved('my areas.csv', '');
    assert.equal((await namedZoneFiles(lookup)).lookup, lookup);
    assert.equal((await namedZoneFiles(dirname(lookup))).lookup, lookup);
    await assert.rejects(namedZoneFiles(scratchFolder()), /holds no zone lookup or shapes/);
    await assert.rejects(namedZoneFiles(`${lookup}x`), /There is no/);
  });
});
