import { InputError } from '../../core/errors.js';
import { writeOwnedFile } from '../../lake/store/owned-files.js';
import type { Workspace } from '../../lake/workspace.js';
import { readModel } from '../model-file.js';
import { packQuote } from '../quote/quote-models.js';
import { TARGETS } from '../targets.js';
import type { TripModel } from '../trip-model.js';

/** No model's name has a dot and this ending. */
const QUOTE_FILE = 'models/quote.min.json';

/** Keeps the one file that quotes need in step with the standard pre-trip fare and duration models. */
export async function saveQuoteFile({ dir, task }: Workspace, saved: TripModel): Promise<void> {
  const parts = [TARGETS['fare-pre-trip'], TARGETS.duration];
  if (!parts.some(({ id }) => id === saved.target.id)) return;
  // The other model may be damaged, and about to be replaced.
  const stored = (id: string) =>
    readModel(dir, { id }).catch((error: unknown) => {
      if (error instanceof InputError) return undefined;
      throw error;
    });
  const [fare, duration] = await Promise.all(
    parts.map(async ({ id }) => (id === saved.target.id ? saved : stored(id))),
  );
  if (fare) await writeOwnedFile(dir, QUOTE_FILE, JSON.stringify(packQuote({ models: [fare], duration })), task);
}
