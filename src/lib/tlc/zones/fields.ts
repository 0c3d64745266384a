import { ZONE } from '../codes.js';
import type { Zone } from './zone.js';

/** The names that the lookup, the shapefile and their re-exports give to each field, best first. */
const FIELD_NAMES = {
  id: ['locationid', 'zoneid', 'taxizoneid', 'id'],
  borough: ['borough', 'boroughname', 'boroname', 'boro'],
  name: ['zone', 'zonename', 'name'],
};

/** Trips are grouped by borough, so these are spelled one way, whatever the file's case and punctuation. */
const BOROUGHS = ['Bronx', 'Brooklyn', 'EWR', 'Manhattan', 'Queens', 'Staten Island'];

const lettersOf = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');

/** Where each field stands among `names`: −1 if it doesn't. Case, spaces and punctuation don't matter. */
export function findFields(names: readonly string[]): Record<keyof Zone, number> {
  const plain = names.map(lettersOf);
  const find = (field: keyof Zone) => FIELD_NAMES[field].map((name) => plain.indexOf(name)).find((at) => at >= 0) ?? -1;
  return { id: find('id'), borough: find('borough'), name: find('name') };
}

/** A zone ID written as `7` or `7.0`, if the text is one. */
export function parseZoneId(text: string): number | undefined {
  return /^\s*\+?\d{1,6}([.,]0*)?\s*$/.test(text) ? parseInt(text, 10) : undefined;
}

/** The two versions of the lookup mark the last two zones with different placeholders. Both give the same zones here. */
export function namedZone(id: number, borough: string, name: string): Zone {
  const standIn = id === ZONE.outside ? 'Outside of NYC' : 'Unknown';
  const named = (text: string) => {
    const plain = text.normalize('NFC').replace(/\s+/g, ' ').trim();
    return /^(|n\/?a|nv|nan|null|unknown)$/i.test(plain) ? standIn : plain;
  };
  const known = BOROUGHS.find((usual) => lettersOf(usual) === lettersOf(borough));
  return { id, borough: known ?? named(borough), name: named(name) };
}
