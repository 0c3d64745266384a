import { checkOptionNames } from '../../core/checks.js';
import type { Selection, Workspace } from '../../lake/workspace.js';
import { stepsFrom, type Trips } from '../../trips/trips.js';
import { chosenSettings, keepChoice } from './choice.js';
import { PERSONA_OPTIONS, type PersonaSettings } from './fit.js';
import { MEASURE_COLUMNS, type PersonaModel } from './model.js';
import { personaNameSql, personaNumberSql } from './sql.js';
import { fitWorkspace } from './workspace-fit.js';

/**
 * Fits the workspace's personas, once, and defines the view `personas`: silver with `persona_id` and `persona`.
 * @param settings Default: those last given to `choosePersonas`.
 */
export async function definePersonas(workspace: Workspace, settings?: PersonaSettings): Promise<PersonaModel> {
  const { engine } = workspace;
  const { model } = await fitWorkspace(workspace, settings ?? (await chosenSettings(workspace)));
  await engine.defineView(
    'personas',
    `SELECT *, ${personaNameSql(model, 'persona_id', engine.dialect)} AS persona
     FROM (SELECT *, ${personaNumberSql(model, MEASURE_COLUMNS)} AS persona_id FROM silver) AS numbered`,
  );
  return model;
}

/** Makes these the personas of later chapters and of the table `personas`, and gives the trips with theirs. */
export async function choosePersonas(trips: Selection, settings: PersonaSettings = {}): Promise<Trips> {
  checkOptionNames('choosePersonas', settings, PERSONA_OPTIONS);
  const workspace = await trips.resolve();
  const { model } = await fitWorkspace(workspace, settings);
  await keepChoice(workspace, settings);
  return withPersonas(trips, model.personas, personaNumberSql(model, MEASURE_COLUMNS));
}

/** The trips with `persona_id`, which `numberSql` gives, and the `persona` at that place. */
export function withPersonas(trips: Selection, personas: readonly { name: string }[], numberSql: string): Trips {
  const selected = stepsFrom(trips);
  const persona = personaNameSql({ personas }, 'persona_id', selected.whole.engine.dialect);
  return selected.derive({ persona_id: numberSql, persona });
}
