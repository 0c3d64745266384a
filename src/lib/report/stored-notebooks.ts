// The executed notebooks in a workspace, which carry all that the report is rendered from.
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { type Notebook, readNotebook } from './ipynb.js';
import { roleOf, type KeyFigures } from './roles.js';

export function withKeyFigures(notebook: Notebook, keyFigures: KeyFigures): Notebook {
  return { ...notebook, metadata: { ...notebook.metadata, taxilab: { keyFigures } } };
}

export function keyFiguresOf({ metadata }: Notebook): KeyFigures {
  return (metadata.taxilab as { keyFigures?: KeyFigures } | undefined)?.keyFigures ?? {};
}

/** The fingerprint of the trips that a notebook opened first. */
export function fingerprintOf({ cells }: Notebook): string | undefined {
  const roles = cells.flatMap(({ outputs = [] }) => outputs.map((output) => 'data' in output && roleOf(output)));
  return roles.flatMap((role) => (role && role.role === 'data' ? [role.fingerprint] : [])).at(0);
}

/** A notebook of an earlier run, if it ran on these trips. */
export async function earlierRun(dir: string, name: string, fingerprint: string): Promise<Notebook | undefined> {
  try {
    const notebook = await readNotebook(join(dir, 'notebooks', `${name}.ipynb`));
    return fingerprintOf(notebook) === fingerprint ? notebook : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
