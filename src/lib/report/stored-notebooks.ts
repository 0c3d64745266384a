// The executed notebooks in a workspace, which carry all that the report is rendered from.
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { type Notebook, readNotebook } from './ipynb.js';
import type { Overview } from './overview.js';
import { roleOf, type KeyFigures } from './roles.js';

/** What a notebook's metadata holds under `taxilab`. */
interface Own {
  appendix?: boolean;
  /** It is about events that the trips may not span, so what it lacks the data for goes without a word. */
  optional?: boolean;
  keyFigures?: KeyFigures;
  /** The trips that the key figures are of. Another client may have run the notebook on others since. */
  figuresOf?: string;
}

/** Some trips, as a workspace or a notebook's line on its data knows them. */
interface Known {
  fingerprint: string;
  selection?: { key: string };
}

const ownOf = ({ metadata }: Notebook) => (metadata.taxilab ?? {}) as Own;

const keyOf = ({ fingerprint, selection }: Known) => (selection ? `${fingerprint} ${selection.key}` : fingerprint);

/** What a notebook said of the trips that it opened first. */
function dataOf({ cells }: Notebook) {
  const roles = cells.flatMap(({ outputs = [] }) => outputs.map(roleOf));
  return roles.find((role) => role?.role === 'data');
}

export function isAppendix(notebook: Notebook): boolean {
  return ownOf(notebook).appendix === true;
}

export function isOptional(notebook: Notebook): boolean {
  return ownOf(notebook).optional === true;
}

export function withKeyFigures(notebook: Notebook, keyFigures: KeyFigures): Notebook {
  const data = dataOf(notebook);
  const taxilab: Own = { ...ownOf(notebook), keyFigures, figuresOf: data && keyOf(data) };
  return { ...notebook, metadata: { ...notebook.metadata, taxilab } };
}

export function keyFiguresOf(notebook: Notebook): KeyFigures {
  const [{ keyFigures = {}, figuresOf }, data] = [ownOf(notebook), dataOf(notebook)];
  return figuresOf === undefined || (data && keyOf(data) === figuresOf) ? keyFigures : {};
}

export function fingerprintOf(notebook: Notebook): string | undefined {
  return dataOf(notebook)?.fingerprint;
}

export function storedOverviewOf(notebook: Notebook): Overview | undefined {
  return dataOf(notebook)?.overview;
}

/** Whether a notebook ran on these trips and this selection of them; `undefined` if it opened none. */
export function ranOn(notebook: Notebook, trips: Known): boolean | undefined {
  const data = dataOf(notebook);
  return data && keyOf(data) === keyOf(trips);
}

/** A notebook of an earlier run, if it ran on these trips. */
export async function earlierRun(trips: Known & { dir: string }, name: string): Promise<Notebook | undefined> {
  try {
    const notebook = await readNotebook(join(trips.dir, 'notebooks', `${name}.ipynb`));
    return ranOn(notebook, trips) ? notebook : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
