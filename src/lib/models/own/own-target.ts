// Any column of some trips as a target, and any others as its features.

import { checkName } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { SERVICES } from '../../tlc/services.js';
import { columnNamed, findColumn, type Column } from '../../trips/columns.js';
import { describeColumn, RIDE_MINUTES } from '../../trips/measures.js';
import type { TripSteps } from '../../trips/trips.js';
import { FEATURE_NAMES, isFeatureName, tripFeature } from '../features/features.js';
import type { OwnColumn } from '../features/own-columns.js';
import { TARGETS, type Target, OWN_NAME } from '../targets.js';
import { leakWarnings } from './leaks.js';
import { Lineage } from './lineage.js';
import type { OwnOptions } from './options.js';
import { cashWarning, survey, withLevels, withRange } from './survey.js';

export interface Remarks {
  /** What to beware of. */
  warnings: string[];
  /** A sentence for each kind of trip that can't be learnt from, with its count. */
  leftOut: string[];
}

/** The target that some options describe, and what its user should know before trusting a model of it. */
export async function ownTarget(trips: TripSteps, options: OwnOptions): Promise<{ target: Target } & Remarks> {
  const [workspace, { view }] = [await trips.resolve(), await trips.scope()];
  const lineage = new Lineage(view);
  const truth = targetColumn(view.columns, options.target ?? 'fare');
  const features = featureNames(view.columns, options.features ?? usualFeatures(lineage, truth), truth);
  const featureColumns = features.flatMap((name) => findColumn(view.columns, name) ?? []);

  const isCode =
    !lineage.additionOf(truth.name) && isFeatureName(truth.name) && tripFeature(truth.name).kind === 'category';
  const warnings = isCode
    ? [`${truth.name} holds codes, which the model takes for amounts. Derive a yes or a no from it instead.`]
    : [];
  const columns: OwnColumn[] = [truth];
  for (const column of featureColumns.filter(({ name }) => lineage.additionOf(name) ?? !isFeatureName(name))) {
    columns.push(
      column.type === 'text' ? await withLevels(workspace, column, warnings) : await withRange(workspace, column),
    );
  }
  const sources = lineage.sourcesOf(...columns.slice(1).map(({ name }) => name));
  const steps = lineage.additions.filter(({ adds }) => adds.some(({ name }) => sources.includes(name)));
  const where = truth.name === 'duration_min' ? TIMED : undefined;
  const { least, spread, notes } = await survey(workspace, truth, where?.sql);
  const target: Target = {
    id:
      truth.name
        .replace(/[^a-z\d]+/gi, '-')
        .replace(/^-|-$/g, '')
        .slice(0, 40) || 'model',
    name: OWN_NAME,
    preTrip: false,
    label: labelOf(truth),
    column: truth.name,
    needs: [],
    services: SERVICES,
    where,
    features,
    split: 'random',
    maxRows: TARGETS.total.maxRows,
    own: {
      columns,
      steps: steps.map(({ step, adds }) => ({ step, adds })),
      reads: sources.filter((name) => !lineage.additionOf(name)),
      range: [least >= 0 ? 0 : null, truth.type === 'boolean' ? 1 : null],
      spread,
    },
  };
  const leaks = await leakWarnings(workspace, lineage, { target: truth, features, columns: featureColumns });
  return {
    target,
    leftOut: notes,
    warnings: [...leaks, ...(await cashWarning(workspace, lineage, truth, features)), ...warnings],
  };
}

const TIMED = { sql: `${RIDE_MINUTES} IS NOT NULL`, about: 'whose meter was not left running' };

function targetColumn(columns: readonly Column[], name: string): Column {
  if (/[<>=()*/+]/.test(name) && !findColumn(columns, name)) {
    throw new InputError(
      `The target "${name}" is no column.`,
      `Make it one first, as in trips.derive({ wanted: "${name}" }).`,
    );
  }
  const column = columnNamed(columns, name === 'duration' && !findColumn(columns, name) ? 'duration_min' : name);
  if (column.type === 'number' || column.type === 'boolean') return column;
  throw new InputError(
    `The target ${column.name} is ${column.type === 'text' ? 'text' : 'a date'}, and a model predicts a number, or a yes or a no.`,
    `Derive one from it, as in trips.derive({ chosen: "${column.name} = '…'" }).`,
  );
}

function labelOf({ name, type }: Column): string {
  const label = describeColumn(name).label.replace(/^\p{Lu}(?!\p{Lu})/u, (letter) => letter.toLowerCase());
  return type === 'boolean' ? `chance of “${label}”` : label;
}

/** The fare model's, less any that would give the target away. */
function usualFeatures(lineage: Lineage, { name }: Column): string[] {
  const telling = [name, ...lineage.partsOf(name).filter((part) => part !== 'pickup_at')];
  return TARGETS.fare.features.filter(
    (feature) => !lineage.sourcesOf(feature).some((source) => telling.includes(source)),
  );
}

function featureNames(columns: readonly Column[], given: readonly string[], target: Column): string[] {
  const known = [...columns.map(({ name }) => name), ...FEATURE_NAMES];
  const names = [...new Set(given.map((name) => findColumn(columns, name)?.name ?? checkName('column', name, known)))];
  if (names.includes(target.name))
    throw new InputError(`${target.name} is both the target and a feature.`, 'Leave it out of the features.');
  return names;
}
