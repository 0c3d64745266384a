// A made-up city. Its boroughs, its airports and Midtown keep their real IDs, because the tariff speaks of them.
import { MANHATTAN_ZONES, ZONE } from '../codes.js';
import { ZONE_LOOKUP_FILE } from '../file-names.js';
import { namedZone } from '../zones/fields.js';
import type { Ring, Zone } from '../zones/zone.js';

/** Miles east and north of the foot of Manhattan. */
export type Place = [number, number];

export interface CityZone extends Zone {
  centre: Place;
  /** The two zones that stand for nowhere have none. */
  outline?: Ring;
}

/** Each borough is a grid of zones, numbered row by row from its south-west corner. */
const BOROUGHS: { name: string; corner: Place; cell: Place; columns: number; rows: number }[] = [
  { name: 'Manhattan', corner: [0, 0], cell: [0.7, 0.55], columns: 3, rows: 23 },
  { name: 'Queens', corner: [2.4, 1.6], cell: [1.15, 1.1], columns: 10, rows: 7 },
  { name: 'Brooklyn', corner: [2.4, -4.7], cell: [0.9, 1], columns: 10, rows: 6 },
  { name: 'Bronx', corner: [2.4, 9.6], cell: [0.9, 0.9], columns: 7, rows: 6 },
  { name: 'Staten Island', corner: [-5.5, -8], cell: [1.6, 0.9], columns: 3, rows: 7 },
  { name: 'EWR', corner: [-9, -1], cell: [2, 2], columns: 1, rows: 1 },
];

const LANDMARKS = [
  { id: ZONE.newark, name: 'Newark Airport', borough: 'EWR', cell: 0 },
  { id: ZONE.jfk, name: 'JFK Airport', borough: 'Queens', cell: 9 },
  { id: ZONE.laGuardia, name: 'LaGuardia Airport', borough: 'Queens', cell: 64 },
  { id: 186, name: 'Midtown Station', borough: 'Manhattan', cell: 22 },
  { id: 161, name: 'Midtown Square', borough: 'Manhattan', cell: 25 },
  { id: 162, name: 'Midtown Tower', borough: 'Manhattan', cell: 26 },
  { id: 163, name: 'Midtown Gate', borough: 'Manhattan', cell: 28 },
];

export const MIDTOWN: Place = [1.05, 4.7];
const SUBURBS: Place = [16, 14];

const TREES = (
  'Alder Ash Aspen Beech Birch Cedar Cherry Chestnut Cypress Elm Fir Hawthorn Hazel Hickory Holly Juniper Larch ' +
  'Laurel Linden Maple Myrtle Oak Pine Poplar Rowan Spruce Willow'
).split(' ');
const PLACES = 'Common Cross Docks Fields Green Heights Market Row Vale Yards'.split(' ');

/** The 265 zones, in order of ID. */
export function cityZones(): CityZone[] {
  const ordinary = Array.from({ length: ZONE.unknown - 1 }, (_, at) => at + 1).filter(
    (id) => !LANDMARKS.some((landmark) => landmark.id === id),
  );
  const inManhattan = ordinary.filter((id) => MANHATTAN_ZONES.has(id));
  const elsewhere = ordinary.filter((id) => !MANHATTAN_ZONES.has(id));
  const zones = BOROUGHS.flatMap(({ name: borough, corner, cell: size, columns, rows }) =>
    Array.from({ length: columns * rows }, (_, cell): CityZone => {
      const landmark = LANDMARKS.find((known) => known.borough === borough && known.cell === cell);
      const id = landmark?.id ?? (borough === 'Manhattan' ? inManhattan : elsewhere).splice(0, 1)[0];
      const point = ([east, north]: number[]): Place => [
        corner[0] + ((cell % columns) + east) * size[0],
        corner[1] + (Math.floor(cell / columns) + north) * size[1],
      ];
      const name = landmark?.name ?? `${TREES[id % TREES.length]} ${PLACES[id % PLACES.length]}`;
      return { id, borough, name, centre: point([0.5, 0.5]), outline: SQUARE.map(point).map(onEarth) };
    }),
  );
  zones.push({ ...namedZone(ZONE.unknown, '', ''), centre: MIDTOWN });
  zones.push({ ...namedZone(ZONE.outside, '', ''), centre: SUBURBS });
  return zones.sort((a, b) => a.id - b.id);
}

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0, 0],
];

/** Longitude and latitude. The grid leans and bends a little, to look like land. */
function onEarth([east, north]: Place): [number, number] {
  const round = (degrees: number) => Math.round(degrees * 1e5) / 1e5;
  return [
    round(-74.02 + (east + 0.3 * north + 0.4 * Math.sin(north / 2)) / 52.4),
    round(40.7 + (north + 0.35 * Math.sin(east / 1.7)) / 69),
  ];
}

/** The city's zone files by name: the lookup in TLC's layout, and the shapes as GeoJSON. */
export function cityFiles(): Record<string, string> {
  const zones = cityZones();
  const lines = zones.map(({ id, borough, name }) => `${id},"${borough}","${name}","Synthetic"\n`);
  const features = zones.flatMap(({ id, borough, name, outline }) => {
    const geometry = { type: 'Polygon', coordinates: [outline] };
    return outline ? [{ type: 'Feature', properties: { LocationID: id, borough, zone: name }, geometry }] : [];
  });
  return {
    [ZONE_LOOKUP_FILE]: `"LocationID","Borough","Zone","service_zone"\n${lines.join('')}`,
    'taxi_zones.geojson': `${JSON.stringify({ type: 'FeatureCollection', features })}\n`,
  };
}
