import type { DuckDBScalarFunction } from '@duckdb/node-api';
import { duckDbApi } from './duckdb-modules.js';

/** A function of one row, from one text or from two numbers. Null or NaN is SQL's null. */
export type RowFunction =
  { ofText: (text: string) => number | null } | { ofNumbers: (first: number, second: number) => number | null };

/** `compute` as a DuckDB function that returns a DOUBLE. */
export function scalarFunction(name: string, compute: RowFunction): DuckDBScalarFunction {
  const { DuckDBScalarFunction, DOUBLE, VARCHAR } = duckDbApi();
  return DuckDBScalarFunction.create({
    name,
    parameterTypes: 'ofText' in compute ? [VARCHAR] : [DOUBLE, DOUBLE],
    returnType: DOUBLE,
    mainFunction(_info, input, output) {
      const first = input.getColumnVector(0);
      const second = input.getColumnVector(input.columnCount - 1);
      for (let row = 0, rows = input.rowCount; row < rows; row++) {
        const value = first.getItem(row);
        let result: number | null = null;
        if ('ofText' in compute) {
          if (typeof value === 'string') result = compute.ofText(value);
        } else {
          const other = second.getItem(row);
          if (typeof value === 'number' && typeof other === 'number') result = compute.ofNumbers(value, other);
        }
        output.setItem(row, Number.isNaN(result) ? null : result);
      }
      output.flush();
    },
  });
}
