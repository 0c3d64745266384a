import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { checkOptionNames, suggest } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { readManifest } from '../../lake/manifest.js';
import { readModel } from '../model-file.js';
import { companionId, isModelName } from '../model-names.js';
import {
  modelFile,
  TARGETS,
  targetsOf,
  type ModelChoice,
  retraining,
  standardTarget,
  type Target,
} from '../targets.js';
import { meanWarnings } from '../training/warnings.js';
import { syntheticWarnings, type SavedModels } from './model-set.js';

export { checkSaved, findModel, modelFor, type SavedModels } from './model-set.js';

/** Reads saved models. It throws an `InputError` if there is none yet, or if one is damaged or from a newer taxilab. */
export async function loadModels(options: ModelChoice & { out?: string } = {}): Promise<SavedModels> {
  checkOptionNames('loadModels', options, ['out', 'model', 'target', 'preTrip', 'maxRows']);
  if (typeof (options.out ?? '') !== 'string')
    throw new InputError('out must be text.', 'Give the path of a workspace.');
  const dir = resolve(options.out ?? 'out');
  const { models, duration } = await (options.model === undefined
    ? readStandard(dir, options)
    : readNamed(dir, options.model));
  const warnings = models.flatMap(meanWarnings);
  const fingerprint = (await readManifest(dir))?.fingerprint;
  if (fingerprint && [...models, duration].some((model) => model && model.fingerprint !== fingerprint)) {
    warnings.push(
      `The model is older than the workspace's data, which has changed. ${retraining(models[0].target)} again.`,
    );
  }
  return { models, duration, warnings: [...warnings, ...syntheticWarnings(models)] };
}

async function readStandard(dir: string, choice: ModelChoice): Promise<Omit<SavedModels, 'warnings'>> {
  const targets = targetsOf(choice);
  const [first] = targets;
  const models = (await Promise.all(targets.map((target) => readModel(dir, target)))).filter((model) => !!model);
  if (models.length === 0) {
    const hasQuote = targetsOf({ ...choice, preTrip: true }).some((other) => existsSync(join(dir, modelFile(other))));
    throw new InputError(
      `There is no ${first.label} model in ${dir} yet.`,
      `${retraining(first)} first, with the same --out.${hasQuote ? ' Or use its pre-trip model, with --pre-trip: for one trip, give --pickup and --dropoff, and no distance.' : ''}`,
    );
  }
  if (first === TARGETS.duration) return { models, duration: models[0] };
  return { models, duration: first.preTrip ? await readModel(dir, TARGETS.duration) : undefined };
}

async function readNamed(dir: string, name: string): Promise<Omit<SavedModels, 'warnings'>> {
  const model = isModelName(name) ? await readModel(dir, { id: name }) : undefined;
  if (!model) {
    const names = (await readdir(join(dir, 'models')).catch(() => []))
      .map((file) => basename(file, '.json'))
      .filter(isModelName);
    throw new InputError(
      `There is no model "${name}" in ${dir}.`,
      names.length > 0 ? suggest(name, names) : 'Train it first, with the same --out.',
    );
  }
  // An earlier model of this name may have left companions of its own.
  const companion = async (target: Target) => {
    const found = await readModel(dir, { id: standardTarget(name) ? target.id : companionId(name, target) });
    return found?.selection === model.selection && found?.fingerprint === model.fingerprint ? found : undefined;
  };
  const { name: kind, preTrip } = model.target;
  const forHire = kind === 'tip' ? await companion(targetsOf({ target: kind, preTrip })[1]) : undefined;
  const duration = kind === 'duration' ? model : preTrip ? await companion(TARGETS.duration) : undefined;
  return { models: forHire ? [model, forHire] : [model], duration };
}
