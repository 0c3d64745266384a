import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { ZONE } from '../codes.js';
import { parseZoneId } from './fields.js';
import type { Zone } from './zone.js';

const MOST_CANDIDATES = 10;

const AIRPORT_CODES = new Map<string, number>([
  ['ewr', ZONE.newark],
  ['jfk', ZONE.jfk],
  ['lga', ZONE.laGuardia],
]);

/** TLC abbreviates these words in some names and not in others. */
const ABBREVIATIONS = new Map([
  ['sq', 'square'],
  ['st', 'saint'],
  ['mt', 'mount'],
  ['ft', 'fort'],
]);

/**
 * The zone that a person means by an ID or a name. Case, punctuation, word order, unfinished words and a slip of the
 * finger don't matter. Where several zones fit equally well, the error lists them.
 * @param zones May be empty, and then only an ID is understood.
 */
export function matchZone(zones: readonly Zone[], wanted: string | number): Zone {
  const text = String(wanted).trim();
  const id = parseZoneId(text) ?? AIRPORT_CODES.get(text.toLowerCase());
  if (id !== undefined) return zoneById(zones, id);
  if (zones.length === 0) {
    throw new InputError(
      `"${text}" can't be looked up, as no zone names are known.`,
      'Give the zone by its ID, or name the zone files with --zones.',
    );
  }
  const found = bestMatches(zones, wordsOf(text));
  if (found.length === 0) {
    throw new InputError(
      `No zone is called "${text}".`,
      'Give its ID or part of its name; `taxilab query "SELECT * FROM zones"` lists them.',
    );
  }
  // Corona is two zones, and the harbour islands three. Their shapes, and nearly all trips, carry the first ID.
  if (found.every((zone) => zone.name === found[0].name && zone.borough === found[0].borough)) return found[0];
  const names = found.slice(0, MOST_CANDIDATES).map((zone) => `${zone.name} (${zone.id})`);
  if (found.length > names.length) names.push(`${found.length - names.length} more`);
  throw new InputError(`"${text}" could be ${listOf(names, 'or')}.`, 'Give the whole name or the ID.');
}

function zoneById(zones: readonly Zone[], id: number): Zone {
  const zone = zones.find((candidate) => candidate.id === id);
  if (zone) return zone;
  if (id >= 1 && id <= ZONE.outside) return { id, borough: 'Unknown', name: `Zone ${id}` };
  throw new InputError(`There is no zone ${id}.`, `Give an ID from 1 to ${ZONE.outside}, or a name.`);
}

/** The zones that pass the strictest test that any zone passes. */
function bestMatches(zones: readonly Zone[], words: string[]): Zone[] {
  if (words.length === 0) return [];
  const whole = words.join('');
  const covers = (text: string, fits: (word: string, own: string) => boolean) =>
    words.every((word) => wordsOf(text).some((own) => fits(word, own)));
  const tests: ((zone: Zone) => boolean)[] = [
    ({ name }) => wordsOf(name).join('') === whole,
    ({ name }) => wordsOf(name).sort().join() === [...words].sort().join(),
    ({ name, borough }) => wordsOf(`${name} ${borough}`).join('') === whole,
    ({ name }) => covers(name, (word, own) => own === word),
    ({ name, borough }) => covers(`${name} ${borough}`, (word, own) => own.startsWith(word)),
    ({ name }) => wordsOf(name).join('').includes(whole),
    ({ name, borough }) => covers(`${name} ${borough}`, (word, own) => own.startsWith(word) || oneSlipApart(word, own)),
  ];
  return tests.map((test) => zones.filter(test)).find((found) => found.length > 0) ?? [];
}

function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, '');
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => ABBREVIATIONS.get(word) ?? word);
}

/** One letter changed, added or dropped, or two swapped. The shortest words must be exact. */
function oneSlipApart(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) < 4) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restEqual = (skipA: number, skipB: number) => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return restEqual(1, 1) || restEqual(1, 0) || restEqual(0, 1) || (swapped && restEqual(2, 2));
}
