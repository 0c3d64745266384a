import type { Command } from 'commander';
import { table } from '../../lib/charts/table.js';
import { count, plural } from '../../lib/core/format.js';
import type { Row, Value } from '../../lib/engine/engine.js';
import { jsonOption } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';
import { textTable } from '../../lib/charts/text-table.js';
import { addWorkspaceOptions, workspaceOptionsOf, type WorkspaceFlags } from '../workspace-options.js';

interface Flags extends WorkspaceFlags {
  tables?: boolean;
  json?: boolean;
}

const SHOWN_ROWS = 500;

export function register(program: Command): void {
  addWorkspaceOptions(program.command('query'))
    .description('run SQL over bronze, silver, rejected, personas and the gold tables')
    .argument('[sql]', 'such as "SELECT reason, count(*) FROM rejected GROUP BY ALL"')
    .option('--tables', 'list the tables that a query can name')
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
  const { openWorkspace } = await import('../../lib/lake/open-workspace.js');
  const { query } = await import('../../lib/trips/query.js');
  const workspace = await openWorkspace({ ...workspaceOptionsOf(flags), ...terminalTask() });
  try {
    const rows = await query(workspace, sql);
    printResult(flags, rows, () => describe(rows, workspace.synthetic));
  } finally {
    await workspace.close();
  }
}

function describe(rows: Row[], synthetic: boolean): string[] {
  if (rows.length === 0) return ['No rows.'];
  const columns = Object.keys(rows[0]).map((name) => [name, (row: Row) => cell(row[name])] as const);
  const cut = rows.length > SHOWN_ROWS ? `; the first ${count(SHOWN_ROWS)} are shown, and --json prints all` : '';
  return [
    ...textTable(table(rows.slice(0, SHOWN_ROWS), Object.fromEntries(columns))),
    `${plural(rows.length, 'row')}${synthetic ? ', from synthetic trips' : ''}${cut}.`,
  ];
}

function cell(value: Value): string {
  const rounded = typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(10)) : value;
  return rounded === null ? '–' : String(rounded).replace(/\s/g, ' ');
}
