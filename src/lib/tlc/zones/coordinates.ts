import { InputError } from '../../core/errors.js';
import { shapesOf, type Border } from './borders.js';
import { zoneLocator, type ZoneLocator } from './locate.js';

export interface Position {
  latitude: number;
  longitude: number;
}

const DEGREES = String.raw`([+-]?\d{1,3}(?:\.\d+)?)°? ?([nsew])?`;
const PAIR = new RegExp(String.raw`^[([]? ?${DEGREES}(?: ?[,;] ?| )${DEGREES} ?[)\]]?$`, 'i');

const METRES_A_DEGREE = 111_200;
/** Piers, and the slivers that simplified borders leave between zones, belong to the nearest zone. */
const REACHES = [0, 5, 15, 30, 60, 100];
const BEARINGS = Array.from({ length: 8 }, (_, at) => (at * Math.PI) / 4);

/** Reads `40.758, -73.9855` or `40.758N 73.9855W`, in either order: in New York the latitude is the smaller. */
export function parsePosition(text: string): Position | undefined {
  const found = PAIR.exec(text.trim().replace(/\s+/g, ' ').replaceAll('−', '-'));
  if (!found) return undefined;
  const [latitude, longitude] = [1, 3]
    .map((at) => (/^[sw]$/i.test(found[at + 1]) ? -Math.abs(Number(found[at])) : Number(found[at])))
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return { latitude, longitude };
}

const locators = new WeakMap<readonly Border[], ZoneLocator>();

/** The ID of the zone at a position, or within 100 metres of it. */
export function zoneAt(borders: readonly Border[] | undefined, { latitude, longitude }: Position): number {
  const where = `Latitude ${latitude}, longitude ${longitude}`;
  if (!borders?.length) {
    throw new InputError(
      `${where} can't be placed, as the model has no zone shapes.`,
      'Give a zone or a well-known place, or train the model again with --zones naming the folder of taxi_zones.zip.',
    );
  }
  const locate = locators.get(borders) ?? zoneLocator(shapesOf(borders));
  locators.set(borders, locate);
  const squeeze = Math.cos((latitude * Math.PI) / 180);
  for (const reach of REACHES.map((metres) => metres / METRES_A_DEGREE)) {
    for (const bearing of BEARINGS) {
      const id = locate(longitude + (reach * Math.sin(bearing)) / squeeze, latitude + reach * Math.cos(bearing));
      if (id !== null) return id;
    }
  }
  throw new InputError(
    `${where} is in no taxi zone: it is outside the city, or on the water.`,
    'Give a point on land, such as "40.758, -73.9855". For anywhere outside the city, give zone 265.',
  );
}
