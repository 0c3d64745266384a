// A trip belongs to the nearest centroid, judged on those of its measures that are known. Leave the fare out for a
// persona that a fare model may use; put it in for the clustering's own label, which leaks the fare.

import { sharedFloat32 } from '../../core/shared-array.js';
import { MEASURES, type Measure, type Persona, type PersonaModel } from './model.js';

/** One trip. A measure that is absent, null or NaN is unknown. */
export type PersonaTrip = Partial<Record<Measure, number | null>>;

/** Trips column by column, all of one length. NaN is unknown. */
export interface PersonaColumns {
  distance: Float32Array;
  duration: Float32Array;
  fare?: Float32Array;
}

/**
 * One measure's part of the squared distance to a centroid, as `slope × value + intercept`. The term in value² is the
 * same for every centroid, so it is left out.
 */
export function distanceTerm(model: PersonaModel, persona: Persona, measure: Measure) {
  const centroid = persona.centroid[measure];
  const weight = centroid / model.scaler.scale[measure] ** 2;
  return { slope: -2 * weight, intercept: centroid * weight };
}

/** The persona of one trip, or undefined if nothing is known of it. */
export function personaOf(model: PersonaModel, trip: PersonaTrip): Persona | undefined {
  const [number] = assignPersonas(model, asColumns(trip));
  return Number.isNaN(number) ? undefined : model.personas[number];
}

/** Each trip's persona, as its place in `model.personas`; NaN if nothing is known of the trip. */
export function assignPersonas(model: PersonaModel, trips: PersonaColumns): Float32Array {
  const numbers = sharedFloat32(trips.distance.length).fill(NaN);
  forEachTrip(model, trips, (row, nearest) => {
    numbers[row] = nearest;
  });
  return numbers;
}

/** A column of memberships for each persona: the posterior under equal round Gaussians at the centroids. */
export function personaMemberships(model: PersonaModel, trips: PersonaColumns): Float32Array[] {
  const columns = model.personas.map(() => sharedFloat32(trips.distance.length).fill(NaN));
  forEachTrip(model, trips, (row, nearest, scores) => {
    const least = scores[nearest];
    let total = 0;
    for (let at = 0; at < scores.length; at++) {
      total += scores[at] = Math.exp((least - scores[at]) / (2 * model.variance));
    }
    for (let at = 0; at < scores.length; at++) columns[at][row] = scores[at] / total;
  });
  return columns;
}

function asColumns({ distance, fare, duration }: PersonaTrip): PersonaColumns {
  const column = (value?: number | null) => Float32Array.of(value ?? NaN);
  return { distance: column(distance), fare: column(fare), duration: column(duration) };
}

/** Visits each trip of which something is known, with its squared distances (less a constant) to the centroids. */
function forEachTrip(
  model: PersonaModel,
  trips: PersonaColumns,
  visit: (row: number, nearest: number, scores: Float64Array) => void,
): void {
  const measures = MEASURES.flatMap((measure) => {
    const values = trips[measure];
    const terms = model.personas.map((persona) => distanceTerm(model, persona, measure));
    return values ? [{ values, terms, limit: measure === 'duration' ? model.longestMinutes : Number.MAX_VALUE }] : [];
  });
  const scores = new Float64Array(model.personas.length);
  for (let row = 0; row < trips.distance.length; row++) {
    let known = false;
    for (let at = 0; at < scores.length; at++) scores[at] = 0;
    for (const { values, terms, limit } of measures) {
      const value = values[row];
      if (!(value <= limit)) continue;
      known = true;
      for (let at = 0; at < scores.length; at++) scores[at] += terms[at].slope * value + terms[at].intercept;
    }
    let nearest = 0;
    for (let at = 1; at < scores.length; at++) if (scores[at] < scores[nearest]) nearest = at;
    if (known) visit(row, nearest, scores);
  }
}
