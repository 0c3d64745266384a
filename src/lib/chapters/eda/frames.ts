import { dataTable } from '../../charts/data-table.js';
import type { TextTable } from '../../charts/table.js';
import { readTable } from '../../charts/tabular.js';
import { capital } from '../../core/format.js';
import type { DataFrame } from '../../danfo/index.js';

function wholeTable(source: object): TextTable {
  const table = dataTable(readTable('A table', source));
  const heading = (name: string) => (name === 'index' ? '' : capital(name).replaceAll('_', ' '));
  return { ...table, columns: table.columns.map(({ label, align }) => ({ label: heading(label), align })) };
}

/** @deprecated `show` takes a frame as it is. */
export function frameTable(frame: DataFrame): TextTable {
  return wholeTable(frame);
}

/** @deprecated `show` takes an Arquero table as it is. */
export function arqueroTable(source: { columnNames(): string[]; objects(): object[] }): TextTable {
  return wholeTable(source.objects());
}
