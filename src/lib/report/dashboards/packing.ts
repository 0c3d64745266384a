// Sheets travel in the page by column, with each text once: a fifth of the size of a JSON object for each row.
import type { Cell, SheetRow, Sheets } from '../../charts/dashboard/dashboard.js';

/** `cells` are the values themselves or, with `labels`, places in that list. */
interface PackedColumn {
  name: string;
  labels?: Cell[];
  cells: Cell[];
}

export type PackedSheets = Record<string, PackedColumn[]>;

export function pack(sheets: Sheets): PackedSheets {
  return mapValues(sheets, (rows) => Object.keys(rows.at(0) ?? {}).map((name) => packColumn(rows, name)));
}

function packColumn(rows: SheetRow[], name: string): PackedColumn {
  const cells = rows.map((row) => row[name]);
  if (!cells.some((cell) => typeof cell === 'string')) return { name, cells };
  const labels = [...new Set(cells)];
  const places = new Map(labels.map((label, at) => [label, at]));
  return { name, labels, cells: cells.map((cell) => places.get(cell) ?? null) };
}

export function unpack(packed: PackedSheets): Sheets {
  return mapValues(packed, (columns) =>
    (columns.at(0)?.cells ?? []).map((_, at) => {
      const row: SheetRow = {};
      for (const { name, labels, cells } of columns) row[name] = labels ? labels[Number(cells[at])] : cells[at];
      return row;
    }),
  );
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}
