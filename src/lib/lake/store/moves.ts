import { constants, copyFile } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { renameFile } from '../../core/files.js';

/** With no `to`, the file is removed. */
export interface Move {
  from: string;
  to?: string;
}

/**
 * Makes every move, in order, or else none: if one fails, as it does while another program has the file open, those
 * before it are undone.
 * @param spare An empty folder on the same disk, for what is replaced or removed.
 */
export async function moveAll(moves: readonly Move[], spare: string): Promise<void> {
  const copyOf = (at: number) => join(spare, `${at}`);
  // Copied, and not moved away, so that a reader never finds a file missing. The last move needs no undoing.
  for (const [at, { to }] of moves.slice(0, -1).entries()) {
    if (to !== undefined && existsSync(to)) await copyFile(to, copyOf(at), constants.COPYFILE_FICLONE);
  }
  const undoing: (() => Promise<void>)[] = [];
  try {
    for (const [at, { from, to = copyOf(at) }] of moves.entries()) {
      const replaces = existsSync(to);
      await renameFile(from, to);
      undoing.unshift(() => (replaces ? renameFile(copyOf(at), to) : renameFile(to, from)));
    }
  } catch (error) {
    for (const undo of undoing) await undo().catch(() => undefined);
    throw error;
  }
}
