import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { MEASURE_COLUMNS, type MeasureColumn } from '../../../trips/measures.js';
import { measureSql } from './frequencies.js';

/** Pearson's r of two measures, over the trips of one service that have both. */
export interface Correlation {
  service: Service;
  first: MeasureColumn;
  second: MeasureColumn;
  r: number;
}

/** Every pair of measures once, in one scan. A pair in which one is missing or constant has no r, and is left out. */
export async function correlateMeasures(selection: Selection): Promise<Correlation[]> {
  const workspace = await selection.resolve();
  return workspace.cached('correlations', MEASURE_COLUMNS.map(measureSql), async () => {
    const columns = MEASURE_COLUMNS.filter((column) => workspace.lacks(column).length === 0);
    const pairs = columns.flatMap((first, at) => columns.slice(at + 1).map((second) => ({ first, second })));
    const select = ['service', ...pairs.map(({ first, second }, at) => `corr(${first}, ${second}) AS r${at}`)];
    const measures = ['service', ...columns.map((column) => `${measureSql(column)} AS ${column}`)];
    const rows = await workspace.query(
      `SELECT ${select.join(', ')} FROM (SELECT ${measures.join(', ')} FROM silver) GROUP BY service`,
    );
    return workspace.services.flatMap((service) => {
      const row = rows.find((candidate) => candidate.service === service);
      return pairs.flatMap((pair, at) => {
        const r = row?.[`r${at}`];
        // The last digits of a sum depend on how the engine shared out the rows.
        return typeof r === 'number' && Number.isFinite(r) ? [{ service, ...pair, r: Number(r.toFixed(6)) }] : [];
      });
    });
  });
}
