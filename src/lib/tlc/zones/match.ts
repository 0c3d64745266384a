import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { ZONE } from '../codes.js';
import type { Border } from './borders.js';
import { parsePosition, zoneAt, type Position } from './coordinates.js';
import { parseZoneId } from './fields.js';
import { LANDMARKS } from './landmarks.js';
import { bestMatches, isStrongMatch, isWholeName, likeliest, wordsOf, type Named } from './names.js';
import type { Zone } from './zone.js';

/** What a person meant by a place. */
export interface Place {
  zone: Zone;
  /** The zone's name, or else the landmark or the coordinates in it. As text for `matchPlace`, it gives this place. */
  label: string;
  /** Known unless the place is a whole zone. */
  position?: Position;
}

type Entry = Place & Named;

const MOST_CANDIDATES = 10;
const MOST_GUESSES = 5;

const SHORT_NAMES: [name: string, zone: number][] = [
  ['EWR', ZONE.newark],
  ['JFK', ZONE.jfk],
  ['Kennedy Airport', ZONE.jfk],
  ['John F. Kennedy Airport', ZONE.jfk],
  ['LGA', ZONE.laGuardia],
];

/**
 * The place that a person means by a zone's ID or name, a landmark or coordinates. Case, punctuation, word order,
 * unfinished words and a slip of the finger don't matter. Where several fit, or none fits well, the error lists them.
 * @param zones May be empty, and then no zone is known by its name.
 */
export function matchPlace(zones: readonly Zone[], wanted: string | number, borders?: readonly Border[]): Place {
  const text = String(wanted).trim();
  const id = parseZoneId(text);
  if (id !== undefined) return wholeZone(zoneById(zones, id));
  const position = parsePosition(text);
  if (position) {
    const label = `${position.latitude}, ${position.longitude}`;
    return { zone: zoneById(zones, zoneAt(borders, position)), label, position };
  }
  const [entries, words] = [entriesOf(zones), nameWords(text)];
  const found = bestMatches(entries, words);
  // Without the zones' names, a part of a landmark's may as well be a part of theirs.
  const isSure = (entry: Entry) => (zones.length > 0 ? isStrongMatch : isWholeName)(entry, words);
  const strong = isBorough(zones, words) ? [] : found.filter(isSure);
  const sure = strong.at(0);
  // Corona is two zones, and the harbour islands three. Their shapes, and nearly all trips, carry the first ID.
  const isRival = ({ zone, name }: Entry) =>
    (zone.name !== sure?.zone.name || zone.borough !== sure.zone.borough) && !(sure?.position && name === sure.name);
  if (sure && !found.some(isRival)) return placeOf(sure);
  throw unclear(text, zones, distinct([...strong, ...found]), distinct(likeliest(entries, words)));
}

/** The zone of `matchPlace`. */
export function matchZone(zones: readonly Zone[], wanted: string | number): Zone {
  return matchPlace(zones, wanted).zone;
}

/** The places that a person may mean by the text so far, the likeliest first. */
export function suggestPlaces(zones: readonly Zone[], text: string): Place[] {
  const [entries, words] = [entriesOf(zones), nameWords(text)];
  const loose = likeliest(entries, words);
  const best = new Set(bestMatches(entries, words));
  const fitting = loose.filter((entry) => bestMatches([entry], words).length > 0);
  const found = [...fitting.filter((entry) => best.has(entry)), ...best, ...fitting];
  return distinct(found.length > 0 ? found : loose);
}

function unclear(text: string, zones: readonly Zone[], found: Place[], guesses: Place[]): InputError {
  if (zones.length === 0) {
    return new InputError(
      `"${text}" can't be looked up, as no zone names are known.`,
      'Give the zone by its ID, or name the zone files with --zones.',
    );
  }
  const named = ({ label, zone }: Place) => `${label} (${zone.id})`;
  if (found.length > 1) {
    const names = found.slice(0, MOST_CANDIDATES).map(named);
    if (found.length > names.length) names.push(`${found.length - names.length} more`);
    return new InputError(`"${text}" could be ${listOf(names, 'or')}.`, 'Give the whole name or the ID.');
  }
  const nearest = distinct([...found, ...guesses]).slice(0, MOST_GUESSES);
  const ask = nearest.length > 0 ? ` Did you mean ${listOf(nearest.map(named), 'or')}?` : '';
  return new InputError(
    `No zone is called "${text}", nor any place that taxilab knows.${ask}`,
    'Give its coordinates, or a zone\'s name or ID; `taxilab query "SELECT * FROM zones"` lists them.',
  );
}

/** "The Met" is "Met", and "Brooklyn Bridge, Brooklyn side" is "Brooklyn Bridge Brooklyn". */
function nameWords(text: string): string[] {
  return wordsOf(text.replace(/^the\s+/i, '').replace(/(?<=bridge\b.+)\b(end|side)\W*$/i, ''));
}

function isBorough(zones: readonly Zone[], words: string[]): boolean {
  const holds = (borough: string) => wordsOf(borough).join('').startsWith(words.join(''));
  return zones.filter(({ borough }) => holds(borough)).length > 2 && words.join('').length > 3;
}

function entriesOf(zones: readonly Zone[]): Entry[] {
  const ofZone = (zone: Zone, name = zone.name) => ({ ...wholeZone(zone), name, borough: zone.borough });
  const landmarks = LANDMARKS.flatMap(({ names, zone: id, latitude, longitude, end }) => {
    const zone = zoneById(zones, id);
    const label = end === undefined ? names[0] : `${names[0]} (${end} end)`;
    return names.map((name) => ({
      zone,
      label,
      position: { latitude, longitude },
      name,
      borough: end ?? zone.borough,
    }));
  });
  return [
    ...zones.map((zone) => ofZone(zone)),
    ...SHORT_NAMES.map(([name, id]) => ofZone(zoneById(zones, id), name)),
    ...landmarks,
  ];
}

const wholeZone = (zone: Zone): Place => ({ zone, label: zone.name });

const placeOf = ({ zone, label, position }: Place): Place => ({ zone, label, ...(position && { position }) });

function distinct(places: Place[]): Place[] {
  return [...new Map(places.map((place) => [`${place.zone.id} ${place.label}`, placeOf(place)])).values()];
}

function zoneById(zones: readonly Zone[], id: number): Zone {
  const zone = zones.find((candidate) => candidate.id === id);
  if (zone) return zone;
  if (id >= 1 && id <= ZONE.outside) return { id, borough: 'Unknown', name: `Zone ${id}` };
  throw new InputError(`There is no zone ${id}.`, `Give an ID from 1 to ${ZONE.outside}, or a name.`);
}
