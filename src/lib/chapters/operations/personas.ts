import { ranked } from '../../trips/groups.js';
import { personaShares, type PersonaMix, type PersonaTrips } from './charts/riders.js';
import { percent, clock } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { requireColumns } from '../../lake/require-columns.js';
import type { Selection } from '../../lake/workspace.js';
import { personaNameSql } from '../../models/personas/sql.js';
import { definePersonas } from '../../models/personas/view.js';
import { FEWEST_TRIPS } from './questions/shared.js';
import { ofEachService } from './words.js';

/** The trips of each persona, by service, hour and borough of pickup. */
export async function personaMix(selection: Selection): Promise<PersonaMix> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The mix of personas', 'pickup_hour');
  const model = await definePersonas(workspace);
  const name = personaNameSql(model, 'persona_id', workspace.engine.dialect);
  const cells = await workspace.cached('persona-mix', model, () =>
    workspace.query<Omit<PersonaTrips, 'persona'> & { persona: string | null }>(
      `SELECT service, pickup_hour, pickup_borough, ${name} AS persona, trips FROM (
         SELECT service, pickup_hour, pickup_borough, persona_id, count(*) AS trips FROM personas GROUP BY ALL) AS counted
       WHERE pickup_hour IS NOT NULL ORDER BY service, pickup_hour, pickup_borough NULLS LAST, persona`,
    ),
  );
  // As a filter in SQL, this would have each trip's persona worked out twice.
  const known = cells.filter((cell): cell is PersonaTrips => cell.persona !== null);
  return { names: model.personas.map((persona) => persona.name), cells: known };
}

/** When the persona with the longest trips is most common. */
export function personaNote({ names, cells }: PersonaMix): Markdown {
  const longest = names[names.length - 1];
  return ofEachService(cells, (own) => {
    const hours = personaShares(own, (cell) => cell.pickup_hour).filter(
      (row) => row.persona === longest && row.trips >= FEWEST_TRIPS,
    );
    const peak = ranked(hours, (row) => row.share).at(0);
    const overall = personaShares(own, () => 0).find((row) => row.persona === longest);
    return (
      peak &&
      md`“${longest}” is ${percent(overall?.share)} of all trips, and ${percent(peak.share)} of those in the hour from ${clock(peak.label)}.`
    );
  });
}
