import { type Command, Option } from 'commander';
import type { CompareOptions, Comparison } from '../../lib/models/compare/compare.js';
import type { SelectionOptions } from '../../lib/trips/steps.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';
import {
  addSelectionOptions,
  addWorkspaceOptions,
  selectionOf,
  type WorkspaceFlags,
  workspaceOptionsOf,
} from '../workspace-options.js';

interface Flags extends WorkspaceFlags, SelectionOptions, CompareOptions {
  table?: string;
  save?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const table = new Option('--table <file>', 'a CSV or Parquet table of days to study, in place of trips');
  addSelectionOptions(addWorkspaceOptions(program.command('compare')))
    .description('find what changed at a date for some trips, against others, and whether to trust it')
    .requiredOption('--at <date>', 'the first day of the change')
    .requiredOption('--treated <sql>', `the trips that it fell on, such as "pickup_borough = 'Queens'"`)
    .option('--control <sql>', 'the trips to set them against, or none (default: all others)')
    .option('--measure <sql>', 'trips, or a number that each trip has, such as speed_mph (default: trips)')
    .option('--weeks <n>', 'how many weeks from the date on count (default: all)', wholeArgument(1))
    .option('--plain', 'all days after against all before, with no matching of routes, hours or seasons')
    .addOption(table.conflicts(['data', 'from', 'to', 'where']))
    .option('--save <file>', 'write the event study to a .png or .svg file')
    .addOption(jsonOption())
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { compare } = await import('../../lib/models/compare/compare.js');
  const { at, treated, control, measure, weeks, plain, dateOrder, decimal } = flags;
  const task = terminalTask();
  const options = { at, treated, control, measure, weeks, plain, dateOrder, decimal, ...task };
  if (flags.table !== undefined) return report(await compare(flags.table, options), flags);
  const { openWorkspace } = await import('../../lib/workbench.js');
  const trips = await openWorkspace({ ...workspaceOptionsOf(flags), ...selectionOf(flags), ...task });
  try {
    await report(await compare(trips, options), flags);
  } finally {
    await trips.close();
  }
}

async function report(found: Comparison, flags: Flags): Promise<void> {
  const { checksTable, comparisonText } = await import('../../lib/charts/comparison-summary.js');
  const { textTable } = await import('../../lib/charts/text-table.js');
  const { plainText } = await import('../../lib/core/markdown.js');
  const file = flags.save === undefined ? undefined : await saved(found, flags.save);
  const checks = checksTable(found);
  printResult(flags, { ...found, file }, () => [
    ...comparisonText(found).map(plainText),
    ...(checks ? ['', ...textTable(checks)] : []),
    ...(file === undefined ? [] : ['', `Saved the event study in ${file}.`]),
  ]);
}

async function saved(found: Comparison, path: string): Promise<string> {
  const { eventStudy } = await import('../../lib/charts/event-study.js');
  const { saveChart } = await import('../../lib/charts/save-chart.js');
  return saveChart(eventStudy(found), path);
}
