// Features that give the target away: with them a model scores well, and can't be used before the answer is known.

import { decimal, listOf } from '../../core/format.js';
import { sampleOf } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import type { Column } from '../../trips/columns.js';
import { ownSql } from '../features/own-columns.js';
import type { Lineage } from './lineage.js';

/** A column that follows the target this closely is likely the target under another name. */
const SAME_THING = 0.995;
/** A price may follow these exactly, and honestly: they are what a meter charges for. */
const CAUSES = ['distance_miles', 'duration_min'];
const SAMPLE_ROWS = 100_000;
const ADVICE = 'The scores will flatter the model: leave it out, unless it is known before the target is.';

export async function leakWarnings(
  workspace: Workspace,
  lineage: Lineage,
  { target, features, columns }: { target: Column; features: readonly string[]; columns: readonly Column[] },
): Promise<string[]> {
  const found = new Map<string, string>();
  for (const { name, r } of await correlations(workspace, target, columns)) {
    if (Math.abs(r) >= SAME_THING && !CAUSES.includes(name))
      found.set(name, `it follows ${target.name} almost exactly (r = ${decimal(r, 3)})`);
  }
  const holders = (name: string) =>
    features.filter(
      (feature) => feature === name || (!CALENDAR_AND_PLACE.has(name) && lineage.sourcesOf(feature).includes(name)),
    );
  // What a joined file says of a day or a zone is not worked out from it.
  const parts = lineage.additionOf(target.name)?.step.kind === 'join' ? [] : lineage.partsOf(target.name);
  if (target.name === 'total') {
    for (const part of features.filter((name) => parts.includes(name))) found.set(part, 'it is a part of the total');
  } else if (parts.length > 0 && parts.every((part) => holders(part).length > 0)) {
    for (const feature of parts.flatMap(holders))
      found.set(feature, `${target.name} is worked out from ${listOf(parts)}`);
  }
  for (const feature of holders(target.name)) found.set(feature, `it is worked out from ${target.name}`);
  return [...found].map(([name, why]) => `The feature ${name} gives the target away: ${why}. ${ADVICE}`);
}

/** A coarser view of these, such as the borough of a zone, hints at what is derived from them but doesn't tell it. */
const CALENDAR_AND_PLACE = new Set(['pickup_at', 'weekday', 'pickup_zone_id', 'dropoff_zone_id']);

async function correlations(workspace: Workspace, target: Column, columns: readonly Column[]) {
  const numeric = columns.filter(({ type }) => type === 'number' || type === 'boolean');
  if (numeric.length === 0) return [];
  const sql = (column: Column) => ownSql(column, workspace.engine.dialect);
  // Spark throws where a correlation divides by zero.
  const select = numeric.map((column, at) => {
    const [x, y] = [sql(column), sql(target)];
    return `covar_pop(${x}, ${y}) * regr_count(${x}, ${y}) / nullif(sqrt(regr_sxx(${x}, ${y}) * regr_syy(${x}, ${y})), 0) AS r${at}`;
  });
  const [row] = await workspace.query(
    `SELECT ${select.join(', ')} FROM silver WHERE ${sampleOf(SAMPLE_ROWS, workspace.trips)}`,
  );
  return numeric.map(({ name }, at) => ({ name, r: Number(row[`r${at}`]) }));
}
