import { readFile, stat, writeFile } from 'node:fs/promises';
import { format, parse, resolve } from 'node:path';
import { checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { toLightGbm } from '../../ml/trees/lightgbm.js';
import type { Service } from '../../tlc/services.js';
import { isFeatureName } from '../features/features.js';
import { hasTariffRules } from '../meter.js';
import { MAX_MODEL_BYTES } from '../model-file.js';
import type { Predictor, Regressor } from '../predictor.js';
import { checkSavePath, saveTo } from '../../core/save-path.js';
import { readsOf } from '../trip-model.js';
import { modelFor, type SavedModels, checkSaved } from './saved-models.js';

/** What an export wrote. */
export interface Exported {
  /** One file or, for the for-hire tip, that of the amount and that of the chance, whose product is the tip. */
  files: string[];
  /** The inputs of each file, in order. docs/export.md says how to compute them. */
  features: string[];
  /** For each input that is text: its values, whose codes are their places in the list. Any other is missing. */
  levels: Record<string, string[]>;
  /** The input that the trees correct, if any. It is added inside the file. */
  estimate?: string;
  warnings: string[];
}

const NO_RULES =
  "The file lacks the tariff's rules, so it can differ from `predict`, as on flat fares. The recipe in docs/export.md adds them.";

/** Writes a saved model's boosted trees as LightGBM text, with any offset inside. */
export async function exportLightGbm(
  saved: SavedModels,
  options: { save: string; service?: Service },
): Promise<Exported> {
  checkSaved('exportLightGbm', saved);
  checkOptionNames('exportLightGbm', options, ['save', 'service']);
  if (typeof options.save !== 'string')
    throw new InputError('exportLightGbm needs save.', 'Give the path of the file to write.');
  const model = modelFor(saved, options.service);
  const files = filesOf(model.predictors.gbt, resolve(options.save));
  for (const { path, text } of files) await checkSavePath(path, () => isExport(path, text));
  for (const { path, text } of files) await saveTo(path, (temporary) => writeFile(temporary, text));
  const notBest = `The boosted trees were exported, but \`predict\` uses the ${model.best} model, which did better.`;
  return {
    files: files.map(({ path }) => path),
    features: model.features.map(({ name }) => name),
    levels: Object.fromEntries(readsOf(model).own.flatMap(({ name, levels }) => (levels ? [[name, levels]] : []))),
    estimate: model.predictors.gbt.offset?.feature,
    warnings: [
      ...saved.warnings,
      ...(hasTariffRules(model.target) ? [NO_RULES] : []),
      ...(model.best === 'gbt' ? [] : [notBest]),
    ],
  };
}

function filesOf(predictor: Predictor, path: string): { path: string; text: string }[] {
  if (predictor.kind !== 'product') return [{ path, text: textOf(predictor, predictor.offset) }];
  const { dir, name, ext } = parse(path);
  return [
    { path, text: textOf(predictor.amount) },
    { path: format({ dir, name: `${name}.chance`, ext }), text: textOf(predictor.chance) },
  ];
}

function textOf(model: Regressor, offset?: Predictor['offset']): string {
  if (model.kind !== 'trees') throw new TypeError(`A ${model.kind} model has no trees to export.`);
  return toLightGbm(model.trees, { offset: offset?.feature, offsetMean: offset?.mean });
}

/** A LightGBM model whose inputs are all taxilab's features, or those of the text that would replace it. */
async function isExport(path: string, next: string): Promise<boolean> {
  if ((await stat(path)).size > MAX_MODEL_BYTES) return false;
  const namesIn = (text: string) => /^feature_names=(.+)$/m.exec(text)?.[1];
  const names = namesIn(await readFile(path, 'utf8'));
  return names !== undefined && (names === namesIn(next) || names.split(' ').every(isFeatureName));
}
