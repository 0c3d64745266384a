import { requireColumns } from '../../lake/require-columns.js';
import { sampleOf, TRIP_ORDER } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { fitPersonas, type PersonaSettings } from './fit.js';
import { MEASURE_COLUMNS, type PersonaModel } from './model.js';
import { personaNameSql, personaNumberSql } from './sql.js';

/** Fits the workspace's personas, once, and defines the view `personas`: silver with `persona_id` and `persona`. */
export async function definePersonas(workspace: Workspace, settings: PersonaSettings = {}): Promise<PersonaModel> {
  requireColumns(workspace, 'Clustering', ...Object.values(MEASURE_COLUMNS));
  const { engine, task, threads } = workspace;
  const model = await workspace.cached('personas-draft', settings, async () => {
    const where = sampleOf(settings.sample ?? 1_000_000, workspace.trips);
    const { columns } = await engine.columns({ select: MEASURE_COLUMNS, from: 'silver', where, orderBy: TRIP_ORDER });
    return fitPersonas(columns, { ...task, threads, ...settings });
  });
  await engine.defineView(
    'personas',
    `SELECT *, ${personaNameSql(model, 'persona_id', engine.dialect)} AS persona
     FROM (SELECT *, ${personaNumberSql(model, MEASURE_COLUMNS)} AS persona_id FROM silver) AS numbered`,
  );
  return model;
}
