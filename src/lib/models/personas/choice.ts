// The settings of the personas that the clustering chapter chose. They lie in the cache, and so go when the trips change.

import { readFile } from 'node:fs/promises';
import { writeFileWhole } from '../../core/files.js';
import { explainingFaults } from '../../lake/store/faults.js';
import { privatePath } from '../../lake/store/layout.js';
import { noteUsed } from '../../lake/store/used-files.js';
import type { Workspace } from '../../lake/workspace.js';
import { personaSettings, type PersonaSettings } from './fit.js';

function pathOf({ dir, fingerprint }: Workspace, selection = 'all'): string {
  const path = privatePath(dir, 'cache', fingerprint, `chosen-personas-${selection}.json`);
  noteUsed(path);
  return path;
}

export async function keepChoice(workspace: Workspace, settings: PersonaSettings): Promise<void> {
  const path = pathOf(workspace, workspace.selection?.key);
  await explainingFaults(workspace.dir, () => writeFileWhole(path, JSON.stringify(personaSettings(settings))));
}

/** The choice for this selection, or else for all the trips, or else the defaults. A damaged file counts as none. */
export async function chosenSettings(workspace: Workspace): Promise<PersonaSettings> {
  const read = (selection?: string) =>
    readFile(pathOf(workspace, selection), 'utf8').then((text) => personaSettings(JSON.parse(text) as PersonaSettings));
  return read(workspace.selection?.key)
    .catch(() => read())
    .catch(() => ({}));
}
