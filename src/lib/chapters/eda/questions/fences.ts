import { sqlNumber } from '../../../engine/dialect.js';
import { findFences, type Fence } from '../../../lake/clean/fences.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { FARE_COUNTS } from './gold.js';
import { BINS } from '../../../trips/measures.js';

/** The default quantile of the clipping rule, and the textbook's. */
const WIDE = 0.01;
const QUARTILE = 0.25;

/** A pair of fences, and what lies outside it. */
export interface FenceEffect extends Fence {
  /** True if silver was clipped at these fences. */
  applied: boolean;
  dropped: number;
  /** The dropped trips' share of all fare dollars. */
  droppedFareShare: number;
  /** Trips on the JFK flat rate, and those of them that are dropped. */
  jfkTrips: number;
  jfkDropped: number;
}

export interface FenceComparison {
  service: Service;
  /** The fences that cleaning used, unless it used quartiles or none: then the default ones. */
  wide: FenceEffect;
  quartile: FenceEffect;
  /** Trips before clipping, by fare. */
  bins: { from: number; to: number; trips: number }[];
}

/** Sets each service's IQR fences beside those that quartiles would give, on the fares before clipping. */
export async function compareFences(selection: Selection): Promise<FenceComparison[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'Clipping of fares', 'fare');
  await workspace.gold(FARE_COUNTS);
  const applied = appliedQuantile(workspace);
  const wide = await effectsAt(workspace, applied === undefined || applied === QUARTILE ? WIDE : applied);
  const quartile = await effectsAt(workspace, QUARTILE);
  const { width } = BINS.fare;
  const bins = await workspace.query<{ service: Service; bin: number; trips: number }>(
    `SELECT service, floor(fare / ${width}e0) AS bin, sum(trips) AS trips FROM fare_counts GROUP BY ALL ORDER BY bin`,
  );
  return workspace.services.flatMap((service) => {
    const at = wide.findIndex((fence) => fence.service === service);
    if (at < 0) return [];
    const own = bins.filter((row) => row.service === service);
    return {
      service,
      wide: wide[at],
      quartile: quartile[at],
      bins: own.map(({ bin, trips }) => ({ from: bin * width, to: (bin + 1) * width, trips })),
    };
  });
}

const appliedQuantile = ({ intake }: Workspace) => intake.fences.at(0)?.quantile;

async function effectsAt(workspace: Workspace, quantile: number): Promise<FenceEffect[]> {
  const effects: FenceEffect[] = [];
  for (const fence of await findFences(workspace.engine, 'fare_counts', quantile)) {
    const outside = `FILTER (WHERE fare NOT BETWEEN ${sqlNumber(fence.low)} AND ${sqlNumber(fence.high)})`;
    const [outcome] = await workspace.query<Pick<FenceEffect, 'droppedFareShare' | 'jfkTrips' | 'jfkDropped'>>(`
      SELECT coalesce(sum(fare * trips) ${outside} / nullif(sum(fare * trips), 0), 0) AS droppedFareShare,
        sum(jfk_rate_trips) AS jfkTrips, coalesce(sum(jfk_rate_trips) ${outside}, 0) AS jfkDropped
      FROM fare_counts WHERE service = '${fence.service}'`);
    const applied = quantile === appliedQuantile(workspace);
    effects.push({ ...fence, applied, dropped: fence.before.rows - fence.after.rows, ...outcome });
  }
  return effects;
}
