/** What personas are clustered on, in the order of every point and centroid. */
export const MEASURES = ['distance', 'fare', 'duration'] as const;

export type Measure = (typeof MEASURES)[number];

/** Miles, dollars and minutes. */
export type Measures = Record<Measure, number>;

/** The silver column of each measure. */
export const MEASURE_COLUMNS = { distance: 'distance_miles', fare: 'fare', duration: 'duration_min' } as const;

export interface Persona {
  /** Made from the centroid, and distinct within its model. */
  name: string;
  centroid: Measures;
  /** Of the trips that the model was fitted on, from 0 to 1. */
  share: number;
}

/** Kinds of trip found by k-means. It is plain JSON, and is stored inside a saved fare model. */
export interface PersonaModel {
  /** Shortest first. A persona's number is its place here. */
  personas: Persona[];
  /** Trips are compared after each measure is mapped to `(value − center) / scale`. */
  scaler: { center: Measures; scale: Measures };
  /** The variance of one scaled measure about its centroid. It sets how soft the memberships are. */
  variance: number;
  /** A duration over this many minutes is a meter left running, and is read as unknown. */
  longestMinutes: number;
}

/** A point of the scaled space in miles, dollars and minutes. */
export function toMeasures({ center, scale }: PersonaModel['scaler'], point: readonly number[]): Measures {
  return byMeasure((measure, at) => point[at] * scale[measure] + center[measure]);
}

/** A value for each measure. */
export function byMeasure<Value>(valueOf: (measure: Measure, at: number) => Value): Record<Measure, Value> {
  return { distance: valueOf('distance', 0), fare: valueOf('fare', 1), duration: valueOf('duration', 2) };
}
