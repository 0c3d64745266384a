import { createReadStream } from 'node:fs';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { table } from '../../lib/charts/table.js';
import { count, plural } from '../../lib/core/format.js';
import { warn } from '../../lib/core/progress.js';
import type { Value, Batch } from '../../lib/engine/engine.js';
import { wordsIn } from '../../lib/trips/columns.js';
import type { SelectionOptions } from '../../lib/trips/steps.js';
import { jsonOption } from '../arguments.js';
import { printResult, terminalTask, clearProgress } from '../terminal.js';
import { textTable } from '../../lib/charts/text-table.js';
import {
  addWorkspaceOptions,
  workspaceOptionsOf,
  type WorkspaceFlags,
  addSelectionOptions,
  selectionOf,
} from '../workspace-options.js';

type Scan = (take: (batch: Batch) => void | Promise<void>) => Promise<void>;

interface Flags extends WorkspaceFlags, SelectionOptions {
  save?: string;
  tables?: boolean;
  json?: boolean;
}

const SHOWN_ROWS = 500;

export function register(program: Command): void {
  addSelectionOptions(addWorkspaceOptions(program.command('query')))
    .description('run SQL over trips (the selection), bronze, silver, rejected, personas and the gold tables')
    .argument('[sql]', 'such as "SELECT reason, count(*) FROM rejected GROUP BY ALL"')
    .option('--tables', 'list the tables that a query can name')
    .option('--save <file>', 'write all the rows to a .parquet or .csv file')
    .addOption(jsonOption())
    .action(async (sql: string | undefined, flags: Flags, command: Command) => {
      if (flags.tables) await listTables(flags);
      else await run(sql ?? command.error('error: give the SQL to run, before any --data, or --tables'), flags);
    });
}

async function listTables(flags: Flags): Promise<void> {
  const { QUERY_TABLES } = await import('../../lib/chapters/tables.js');
  const tables = QUERY_TABLES.map(({ name, about }) => ({ name, about }));
  printResult(flags, tables, () => tables.map(({ name, about }) => `${name.padEnd(24)}${about}`));
}

async function run(sql: string, flags: Flags): Promise<void> {
  const { openWorkspace, saveQuery, scopeOf } = await import('../../lib/workbench.js');
  const { runQuery } = await import('../../lib/trips/query.js');
  const trips = await openWorkspace({ ...workspaceOptionsOf(flags), ...selectionOf(flags), ...terminalTask() });
  const origin = trips.synthetic ? ', from synthetic trips' : '';
  try {
    const scope = await scopeOf(trips);
    const scan: Scan = (take) => runQuery(scope, sql, (engine) => engine.scan(sql, take));
    if (trips.selection && !wordsIn(sql).includes('trips')) {
      warn(trips.task, 'The query ignores the selection, which is the table `trips`: the others are whole.');
    }
    if (flags.save !== undefined) {
      const saved = await saveQuery(trips, sql, flags.save);
      printResult(flags, saved, () => [`Saved ${plural(saved.rows, 'row')}${origin} in ${saved.file}.`]);
    } else if (flags.json) await printJson(scan);
    else await printTable(scan, origin);
  } finally {
    await trips.close();
  }
}

/** The rows wait in a file, so that a query that fails midway prints nothing. */
async function printJson(scan: Scan): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'taxilab-query-'));
  const file = await open(join(folder, 'rows.json'), 'w');
  try {
    let separator = '';
    await file.write('[');
    await scan(async (batch) => {
      if (batch.length === 0) return;
      const keys = batch.names.map((name) => `${JSON.stringify(name)}:`);
      const rows = batch
        .rows()
        .map((cells) => `{${cells.map((value, at) => keys[at] + JSON.stringify(value)).join()}}`);
      await file.writeFile(separator + rows.join());
      separator = ',';
    });
    await file.write(']\n');
    clearProgress();
    await pipeline(createReadStream(join(folder, 'rows.json')), process.stdout, { end: false });
  } finally {
    await file.close();
    await rm(folder, { recursive: true, force: true });
  }
}

async function printTable(scan: Scan, origin: string): Promise<void> {
  const shown: Value[][] = [];
  let [names, rows] = [[] as string[], 0];
  await scan((batch) => {
    if (shown.length < SHOWN_ROWS) shown.push(...batch.rows().slice(0, SHOWN_ROWS - shown.length));
    [names, rows] = [batch.names, rows + batch.length];
  });
  const columns = names.map((name, at) => [name, (row: Value[]) => cell(row[at])] as const);
  const cut = rows > SHOWN_ROWS ? `; the first ${count(SHOWN_ROWS)} are shown, and --json or --save gives all` : '';
  const lines = [...textTable(table(shown, Object.fromEntries(columns))), `${plural(rows, 'row')}${origin}${cut}.`];
  printResult({}, undefined, () => (rows === 0 ? ['No rows.'] : lines));
}

function cell(value: Value): string {
  const rounded = typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(10)) : value;
  return rounded === null ? '–' : String(rounded).replace(/\s/g, ' ');
}
