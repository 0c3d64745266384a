import { sqlNumber } from '../../engine/dialect.js';
import type { Engine } from '../../engine/engine.js';
import type { Service } from '../../tlc/services.js';

export interface FareRange {
  rows: number;
  min: number;
  max: number;
}

/** The IQR clipping of one service's fares. */
export interface Fence {
  service: Service;
  /** The lower quantile, such as 0.01. The upper one is 1 minus it. */
  quantile: number;
  /** The fares at the two quantiles. */
  lowQuantile: number;
  highQuantile: number;
  /** Fares from `low` to `high` are kept. */
  low: number;
  high: number;
  before: FareRange;
  after: FareRange;
}

/** Tukey's fences lie this many ranges beyond the quantiles (Exploratory Data Analysis, 1977). */
export const REACH = 1.5;

/**
 * Each service's fences, from exact quantiles, interpolated as `percentile_cont` does.
 * @param fares A relation of `service`, `fare` and `trips`, the number that paid it.
 */
export async function findFences(engine: Engine, fares: string, quantile: number): Promise<Fence[]> {
  const ranked = `SELECT *, sum(trips) OVER (PARTITION BY service ORDER BY fare) AS reached,
      sum(trips) OVER (PARTITION BY service) - 1 AS last_rank
    FROM ${fares} WHERE fare IS NOT NULL`;
  const fareAt = (share: number) => {
    const rank = `last_rank * ${sqlNumber(share)}`;
    const [below, above] = ['floor', 'ceil'].map((round) => `min(fare) FILTER (WHERE reached > ${round}(${rank}))`);
    return `${below} + (${above} - ${below}) * max(${rank} - floor(${rank}))`;
  };
  const services = await engine.query<{ service: Service; lowQuantile: number; highQuantile: number }>(
    `SELECT service, ${fareAt(quantile)} AS lowQuantile, ${fareAt(1 - quantile)} AS highQuantile
      FROM (${ranked}) GROUP BY service ORDER BY service`,
  );
  const fences: Fence[] = [];
  for (const { service, lowQuantile, highQuantile } of services) {
    const reach = REACH * (highQuantile - lowQuantile);
    const [low, high] = [lowQuantile - reach, highQuantile + reach];
    const rangeOf = async (where: string) => {
      const [range] = await engine.query<FareRange>(
        `SELECT coalesce(sum(trips), 0) AS rows, min(fare) AS min, max(fare) AS max
          FROM ${fares} WHERE service = ${engine.dialect.text(service)} AND ${where}`,
      );
      return range;
    };
    const before = await rangeOf('fare IS NOT NULL');
    const after = await rangeOf(`fare BETWEEN ${sqlNumber(low)} AND ${sqlNumber(high)}`);
    fences.push({ service, quantile, lowQuantile, highQuantile, low, high, before, after });
  }
  return fences;
}
