import type { Selection } from '../../../lake/workspace.js';
import { assignPersonas } from '../../../models/personas/assign.js';
import { keepChoice } from '../../../models/personas/choice.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import type { Persona } from '../../../models/personas/model.js';
import { fitWorkspace, readSpace } from '../../../models/personas/workspace-fit.js';

/** Trips counted on a grid of distance and fare. */
export interface PersonaMap {
  personas: Persona[];
  /** Each cell's lower corner, and the persona that most of its trips have. */
  cells: { distance: number; fare: number; trips: number; persona: string }[];
  /** A cell's size in miles and dollars. */
  step: { distance: number; fare: number };
  trips: number;
  /** Those beyond the grid's edge. */
  outside: number;
}

const GRID = { distance: 56, fare: 40 };

/** The grid spans this share of each measure, so that a few extreme trips don't squeeze the rest. */
const SPAN = 0.999;

/**
 * Counts the sample of trips by distance and fare. It also chooses these personas, since it is the one call to which
 * older notebooks give their k and no other.
 */
export async function mapPersonas(selection: Selection, settings: PersonaSettings = {}): Promise<PersonaMap> {
  const workspace = await selection.resolve();
  await fitWorkspace(workspace, settings);
  await keepChoice(workspace, settings);
  return workspace.cached('persona-map', personaSettings(settings), async () => {
    const { model } = await fitWorkspace(workspace, settings);
    const [distance, fare, duration] = (await readSpace(workspace, settings)).raw.columns;
    const trips = fare.length;
    const labels = assignPersonas(model, { distance, fare, duration });
    const step = { distance: stepFor(distance, GRID.distance), fare: stepFor(fare, GRID.fare) };
    const counts = Array.from({ length: GRID.distance * GRID.fare }, () => model.personas.map(() => 0));
    labels.forEach((label, row) => {
      const [across, up] = [Math.floor(distance[row] / step.distance), Math.floor(fare[row] / step.fare)];
      if (Math.min(across, up) >= 0 && across < GRID.distance && up < GRID.fare)
        counts[across * GRID.fare + up][label]++;
    });
    const cells = counts
      .map((byPersona, at) => ({
        distance: Math.floor(at / GRID.fare) * step.distance,
        fare: (at % GRID.fare) * step.fare,
        trips: byPersona.reduce((sum, some) => sum + some),
        persona: model.personas[byPersona.indexOf(Math.max(...byPersona))].name,
      }))
      .filter((cell) => cell.trips > 0);
    const outside = trips - cells.reduce((sum, cell) => sum + cell.trips, 0);
    return { personas: model.personas, cells, step, trips, outside };
  });
}

/** The smallest round step of which `cells` reach past nearly all the values. */
function stepFor(values: Float32Array, cells: number): number {
  const least = Math.max(0.01, values.toSorted()[Math.floor(values.length * SPAN)] / cells);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1.5, 2, 2.5, 3, 4, 5, 6, 8].find((multiple) => multiple * power > least) ?? 10);
}
