// Personas as a thing to work with, on features of one's choice.

import { checkOptionNames, checkWhole } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { MAX_CLUSTERS } from '../../../ml/cluster/points.js';
import { columnNamed } from '../../../trips/columns.js';
import { viewOf, type Trips } from '../../../trips/trips.js';
import { checkOwnOptions } from '../../own/options.js';
import { withPersonas } from '../view.js';
import { clusterColumns, type FoundPersona } from './cluster.js';

export interface PersonaOptions {
  /** Columns of numbers, of yes and no, or of text. */
  features: readonly string[];
  /** How many personas. Default 4. */
  k?: number;
  /** About how many trips to read. MLlib fits on all. Default 200,000. */
  sample?: number;
}

/** Kinds of trip. They show themselves. */
export interface Personas {
  readonly kind: 'personas';
  readonly features: readonly string[];
  /** The largest first. */
  readonly personas: readonly FoundPersona[];
  /** The same trips with `persona` and `persona_id`, which are null where a feature is. */
  readonly trips: Trips;
  /** How many trips have no persona. */
  readonly leftOut: number;
  /** From −1 to 1: the higher, the more cleanly the personas part. Null for one persona. */
  readonly squaredSilhouette: number | null;
  readonly warnings: readonly string[];
}

/** Sorts trips into `k` kinds by k-means, and names each by what is true of most of its trips. */
export async function findPersonas(trips: Selection, options: PersonaOptions): Promise<Personas> {
  const view = await viewOf(trips);
  checkOptionNames('findPersonas', options, ['features', 'k', 'sample']);
  const { features = [], k = 4, sample = 200_000 } = options as Partial<PersonaOptions>;
  checkOwnOptions({ features });
  const settings = { k: checkWhole('k', k, 1, MAX_CLUSTERS), sample: checkWhole('sample', sample, 100) };
  const columns = [...new Set(features.map((name) => columnNamed(view.columns, name)))];
  const taken = view.columns.find(({ name }) => /^persona(_id)?$/i.test(name));
  if (taken) throw new InputError(`These trips already have a column ${taken.name}.`, 'Start from trips without it.');
  const workspace = await trips.resolve();
  const { personas, numberSql, ...rest } = await workspace.cached('own-personas', { columns, ...settings }, () =>
    clusterColumns(workspace, columns, settings),
  );
  return {
    kind: 'personas',
    features: columns.map(({ name }) => name),
    personas,
    trips: withPersonas(trips, personas, numberSql),
    leftOut: personas.reduce((left, persona) => left - persona.trips, workspace.trips),
    ...rest,
  };
}

export function isPersonas(value: unknown): value is Personas {
  const { kind, personas } = Object(value) as Partial<Personas>;
  return kind === 'personas' && personas !== undefined;
}
