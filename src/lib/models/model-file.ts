import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import { bytes } from '../core/format.js';
import { checkModel } from './model-schema.js';
import { modelFile, type Target, retraining } from './targets.js';
import { MODEL_FORMAT_VERSION, type TripModel } from './trip-model.js';

/** Some ten times the largest model that taxilab trains. */
export const MAX_MODEL_BYTES = 100_000_000;

/** A target's saved model, or undefined if there is none. A damaged, oversized or newer file is an `InputError`. */
export async function readModel(workspaceDir: string, target: Pick<Target, 'id'>): Promise<TripModel | undefined> {
  const path = join(workspaceDir, modelFile(target));
  const retrain = `${retraining(target)} to make it again.`;
  try {
    const { size } = await stat(path);
    if (size > MAX_MODEL_BYTES) {
      throw new InputError(`${path} is ${bytes(size)}, and a model is ${bytes(MAX_MODEL_BYTES)} at most.`, retrain);
    }
    const stored = JSON.parse(await readFile(path, 'utf8')) as { formatVersion?: unknown } | null;
    const version = stored?.formatVersion;
    if (typeof version === 'number' && version > MODEL_FORMAT_VERSION) {
      throw new InputError(
        `${path} is from a newer taxilab: its format version is ${version}, and this one reads ${MODEL_FORMAT_VERSION}.`,
        `Update taxilab. ${retraining(target)} to replace the model instead.`,
      );
    }
    const model = checkModel(stored);
    if (model.target.id !== target.id) throw new Error(`it holds the ${model.target.label} model`);
    return model;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    const fault = codeOf(error) ? "can't be read" : 'is damaged';
    const cause = error instanceof SyntaxError ? 'it is not whole JSON' : messageOf(error).slice(0, 200);
    throw new InputError(`The model ${path} ${fault}: ${cause}.`, retrain, { cause: error });
  }
}
