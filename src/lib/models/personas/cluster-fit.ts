import type { SqlPoints } from '../../engine/spark/ml/clusters.js';
import type { Mllib } from '../../engine/spark/ml/mllib.js';
import { personasOf, type PersonaFit } from './fit.js';
import { MEASURES, type PersonaModel } from './model.js';
import { scaledSql, USABLE } from './space.js';

/** MLlib has one start where taxilab has five, so it is given longer to settle. */
const ROUNDS = { iterations: 50, tolerance: 0.002 };

/** Every usable trip of silver for which `where` holds, as scaled points that stay on the cluster. */
export function clusterPoints(scaler: PersonaModel['scaler'], where = 'true'): SqlPoints {
  const scaled = scaledSql(scaler);
  const from = `(SELECT * FROM silver WHERE ${USABLE} AND ${where})`;
  return { from, columns: MEASURES.map((measure) => `CAST(${scaled[measure]} AS FLOAT)`) };
}

export async function mllibPersonas(
  mllib: Mllib,
  points: SqlPoints,
  scaler: PersonaModel['scaler'],
  k: number,
): Promise<PersonaFit> {
  return personasOf((await mllib.kMeans(points, { k, ...ROUNDS })).model, scaler);
}
