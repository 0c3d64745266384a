import { byMonth } from '../../../engine/dialect.js';
import { BRONZE_FIELDS } from '../../../lake/bronze-schema.js';
import type { GoldTable } from '../../../lake/workspace.js';
import { binSql } from '../../../trips/measures.js';

export const MONTHLY_ROWS: GoldTable = {
  name: 'monthly_rows',
  about: 'Rows read, by service, month of pickup and the reason for rejecting them, which is null for those kept',
  sql({ engine }) {
    const month = byMonth(engine.dialect, 'pickup_at');
    return `SELECT service, ${month.text} AS month, reason, count(*) AS row_count
      FROM (
        SELECT service, pickup_at, CAST(NULL AS STRING) AS reason FROM silver
        UNION ALL SELECT service, pickup_at, reason FROM rejected
      ) GROUP BY service, ${month.keys}, reason ORDER BY service, month NULLS LAST, reason NULLS FIRST`;
  },
};

/** The columns of bronze that some file fills, the service aside. */
export function fieldsRead({ files }: { files: readonly { fields: readonly string[] }[] }): string[] {
  return BRONZE_FIELDS.filter((field) => field !== 'service' && files.some(({ fields }) => fields.includes(field)));
}

export const MISSING_VALUES: GoldTable = {
  name: 'missing_values',
  about: 'Rows read, and for each column how many of them have no value, by service and month of pickup',
  sql({ engine, intake }) {
    const month = byMonth(engine.dialect, 'pickup_at');
    const gaps = fieldsRead(intake).map((field) => `count(*) - count(${field}) AS no_${field}`);
    return `SELECT service, ${month.text} AS month, count(*) AS row_count, ${gaps.join(', ')}
      FROM bronze GROUP BY service, ${month.keys} ORDER BY 1, 2 NULLS LAST`;
  },
};

export const MONTHLY_HISTOGRAMS: GoldTable = {
  name: 'monthly_histograms',
  about: 'Trips in each bin of fare and of distance, by service and month',
  sql({ engine }) {
    const month = byMonth(engine.dialect, 'pickup_at');
    const histograms = (['fare', 'distance_miles'] as const).map(
      (column) => `SELECT service, ${month.text} AS month, '${column}' AS measure, bin_start, count(*) AS trips
        FROM (SELECT service, pickup_at, ${binSql(column)} AS bin_start FROM silver WHERE ${column} IS NOT NULL)
        GROUP BY service, ${month.keys}, bin_start`,
    );
    return `${histograms.join(' UNION ALL ')} ORDER BY service, month, measure, bin_start`;
  },
};

export const BRONZE_GOLD: readonly GoldTable[] = [MONTHLY_ROWS, MISSING_VALUES, MONTHLY_HISTOGRAMS];
