import type { Workspace } from '../../lake/workspace.js';
import type { PersonaSettings } from './fit.js';
import { MEASURE_COLUMNS, type PersonaModel } from './model.js';
import { personaNameSql, personaNumberSql } from './sql.js';
import { fitWorkspace } from './workspace-fit.js';

/** Fits the workspace's personas, once, and defines the view `personas`: silver with `persona_id` and `persona`. */
export async function definePersonas(workspace: Workspace, settings: PersonaSettings = {}): Promise<PersonaModel> {
  const { engine } = workspace;
  const { model } = await fitWorkspace(workspace, settings);
  await engine.defineView(
    'personas',
    `SELECT *, ${personaNameSql(model, 'persona_id', engine.dialect)} AS persona
     FROM (SELECT *, ${personaNumberSql(model, MEASURE_COLUMNS)} AS persona_id FROM silver) AS numbered`,
  );
  return model;
}
