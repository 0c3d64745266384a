import { checkWhole } from '../../core/checks.js';
import { LacksData } from '../../core/errors.js';
import { sqlNumber } from '../../engine/dialect.js';
import { pickPoints, type Points } from '../../ml/cluster/points.js';
import { fitScaler, scalePoints } from '../../ml/cluster/scaler.js';
import type { PointSet } from '../fitters/fitter.js';
import { byMeasure, MEASURE_COLUMNS, MEASURES, type Measure, type PersonaModel } from './model.js';

/** Which trips are clustered, and how they are compared. */
export interface SpaceSettings {
  /** False compares raw miles, dollars and minutes. Default true. */
  standardise?: boolean;
  /** The most trips to fit on in this process. MLlib fits on all. Default 1,000,000. */
  sample?: number;
}

/** Past these a record is a meter left running or a fault, and a handful of them would take a cluster to themselves. */
export const LONGEST = { distance: 100, duration: 180 } as const;

/** SQL over silver that holds for the trips that can be clustered. */
export const USABLE = `fare IS NOT NULL AND distance_miles <= ${LONGEST.distance} AND duration_min <= ${LONGEST.duration}`;

/** SQL over silver for each scaled measure. */
export function scaledSql({ center, scale }: PersonaModel['scaler']): Record<Measure, string> {
  return byMeasure((measure) => {
    const value = `CAST(CAST(${MEASURE_COLUMNS[measure]} AS FLOAT) AS DOUBLE)`;
    return `(${value} - ${sqlNumber(center[measure])}) / ${sqlNumber(scale[measure])}`;
  });
}

/** Trips as points to cluster. */
export interface TripSpace {
  /** In miles, dollars and minutes. */
  raw: Points;
  points: Points;
  scaler: PersonaModel['scaler'];
}

/** The settings alone, with their defaults: what a cached result is filed under. */
export function spaceSettings({ standardise = true, sample = 1_000_000 }: SpaceSettings): Required<SpaceSettings> {
  checkWhole('sample', sample, 1);
  return { standardise, sample };
}

/** Scales the first `sample` trips that have all three measures and a plausible length. */
export function tripSpace(trips: Record<Measure, Float32Array>, settings: SpaceSettings): TripSpace {
  const { standardise, sample } = spaceSettings(settings);
  const { distance, fare, duration } = trips;
  const usable: number[] = [];
  for (let row = 0; row < fare.length && usable.length < sample; row++) {
    const plausible = distance[row] <= LONGEST.distance && duration[row] <= LONGEST.duration;
    if (plausible && Number.isFinite(fare[row])) usable.push(row);
  }
  if (usable.length === 0) {
    throw new LacksData(
      'Clustering needs trips with a plausible distance, fare and duration, and none has all three.',
      'Name files that have them with --data.',
    );
  }
  const raw = pickPoints({ rows: fare.length, columns: MEASURES.map((measure) => trips[measure]) }, usable);
  const { center, scale } = standardise ? fitScaler(raw) : { center: [0, 0, 0], scale: [1, 1, 1] };
  const scaler = { center: byMeasure((_, at) => center[at]), scale: byMeasure((_, at) => scale[at]) };
  return { raw, points: scalePoints({ center, scale }, raw), scaler };
}

/** A sample, with SQL for the same points of every usable trip for which `where` holds. */
export function pointSetOf({ points, scaler }: TripSpace, where = 'true'): PointSet {
  const scaled = scaledSql(scaler);
  return { points, where: `${USABLE} AND ${where}`, columns: MEASURES.map((measure) => scaled[measure]) };
}
