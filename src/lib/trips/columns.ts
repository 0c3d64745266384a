import { checkName } from '../core/checks.js';
import type { Engine } from '../engine/engine.js';

export const COLUMN_TYPES = ['number', 'boolean', 'date', 'time', 'text'] as const;

/** A column of a selection. */
export interface Column {
  name: string;
  type: (typeof COLUMN_TYPES)[number];
}

const TYPES: [RegExp, Column['type']][] = [
  [/^(u?(tiny|small|big|huge)?int(eger)?|double|float|decimal\(.*\))$/i, 'number'],
  [/^boolean$/i, 'boolean'],
  [/^date$/i, 'date'],
  [/^timestamp[\w ]*$/i, 'time'],
];

/** The columns of a view. No row is read. */
export async function columnsOf(engine: Engine, view: string): Promise<Column[]> {
  // Both engines give the name and then the type, under headings of their own.
  return (await engine.query(`DESCRIBE ${view}`)).map((row) => {
    const [name, type] = Object.values(row).map(String);
    return { name, type: TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? 'text' };
  });
}

/** The column of this name, which like SQL's may differ in case. */
export function findColumn<Named extends { name: string }>(columns: readonly Named[], name: string): Named | undefined {
  return columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
}

/** As `findColumn`, but having none is an `InputError` that suggests the nearest. */
export function columnNamed(columns: readonly Column[], name: string): Column {
  const names = columns.map((column) => column.name);
  return findColumn(columns, name) ?? columns[names.indexOf(checkName('column', name, names))];
}

const LITERALS_AND_COMMENTS = /'[^']*'|--.*|\/\*[^]*?\*\//g;

/** The names and keywords in some SQL, in lower case. */
export function wordsIn(sql: string): string[] {
  const words = sql.replace(LITERALS_AND_COMMENTS, ' ').match(/"(?:[^"]|"")+"|[\p{L}\p{N}_]+/gu) ?? [];
  return words.map((word) => word.replace(/^"|"$/g, '').replaceAll('""', '"').toLowerCase());
}
