import type { ReadSettings } from '../../options.js';
import { someOf } from '../../warnings.js';
import type { FileAccess, TextStyle } from '../file-access.js';
import type { RawTable } from '../raw-table.js';
import { NotTripData } from '../refusals.js';
import { findTextStyle } from '../text-style.js';
import { mayRaiseDoubt } from './doubts.js';
import { Meaning } from './meaning.js';
import { checkRoles, findRoles, mayBeTime } from './roles.js';
import { Sample } from './sample.js';
import { findUnits } from './units.js';

/** Tells what each column holds, and in what unit, from its name and the file's first rows. */
export async function findMeaning(
  access: FileAccess,
  path: string,
  table: RawTable,
  settings: ReadSettings,
): Promise<{ meaning: Meaning; style: TextStyle; sample: Sample }> {
  const names = table.columns.map(({ name }) => name);
  const meaning = new Meaning(names);
  if (meaning.fields.size < 2) {
    throw new NotTripData(path, `it has no pickup time, distance and fare; its columns are ${someOf(names, 6)}`);
  }
  const telling = meaning.unknown.filter((at) => mayBeTime(names[at]) || mayRaiseDoubt(names[at]));
  const cells = await Sample.of(access.engine, table, [...[...meaning.fields.values()].flat(), ...telling]);
  findRoles(meaning, cells);
  const style = await findTextStyle(access, path, table, meaning, settings);
  const sample = cells.inStyle(style);
  checkRoles(meaning, sample);
  findUnits(meaning, sample);
  if (meaning.fields.size === 0) throw new NotTripData(path, meaning.warnings[0].replace(/, so it is not used\.$/, ''));
  return { meaning, style, sample };
}
