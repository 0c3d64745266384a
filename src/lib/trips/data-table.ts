import type { ColumnTable } from './arquero/index.js';

/** A row of a result. The compiler can't know what SQL gives, so its cells are as loosely typed as parsed JSON. */
export type DataRow = Record<string, ReturnType<JSON['parse']>>;

/** An Arquero table, whose rows can be used with no cast. */
export interface DataTable extends ColumnTable {
  objects(options?: Parameters<ColumnTable['objects']>[0]): DataRow[];
  object(row?: number): DataRow;
  array(name: string): DataRow[string][];
  [Symbol.iterator](): Iterator<DataRow>;
}

export async function dataTable(names: readonly string[], columns: readonly unknown[][]): Promise<DataTable> {
  const { table } = await import('arquero');
  return table(new Map(names.map((name, at) => [name, columns[at]])), [...names]) as DataTable;
}
