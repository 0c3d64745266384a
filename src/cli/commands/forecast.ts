import type { Command } from 'commander';
import { dayOf, weekdayOf } from '../../lib/core/days.js';
import { table } from '../../lib/charts/table.js';
import { textTable } from '../../lib/charts/text-table.js';
import { count, plural, WEEKDAYS } from '../../lib/core/format.js';
import { warn } from '../../lib/core/progress.js';
import type { Row } from '../../lib/engine/engine.js';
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

interface Flags extends WorkspaceFlags, SelectionOptions {
  days: number;
  save?: string;
  json?: boolean;
}

type Day = Record<'service' | 'day', string> & Record<'trips' | 'low' | 'high', number> & { holiday: string | null };

const COLUMNS = [
  { name: 'service', type: 'STRING' },
  { name: 'pickup_zone_id', type: 'BIGINT' },
  { name: 'pickup_at', type: 'TIMESTAMP' },
  ...['trips', 'low', 'high'].map((name) => ({ name, type: 'DOUBLE' as const })),
] as const;

export function register(program: Command): void {
  addSelectionOptions(addWorkspaceOptions(program.command('forecast')))
    .description('forecast pickups by zone and hour, for the days after the last whole one')
    .option('--days <n>', 'how many days, up to 91', wholeArgument(1), 7)
    .option('--save <file>', 'write every zone and hour to a .parquet or .csv file')
    .addOption(jsonOption())
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { openWorkspace, saveQuery } = await import('../../lib/workbench.js');
  const { forecast } = await import('../../lib/models/forecast/forecast.js');
  const trips = await openWorkspace({ ...workspaceOptionsOf(flags), ...selectionOf(flags), ...terminalTask() });
  try {
    const result = await forecast(trips, { days: flags.days });
    const rows = result.table.objects() as Row[];
    const notes = [...(trips.synthetic ? ['The forecast is from synthetic trips.'] : []), ...result.notes];
    let saved: { file: string; rows: number } | undefined;
    if (flags.save !== undefined) {
      const cells = rows.map((row) => COLUMNS.map(({ name }) => row[name]));
      await trips.engine.defineTable('forecast', { columns: [...COLUMNS], rows: cells });
      saved = await saveQuery(
        trips,
        'SELECT * FROM forecast ORDER BY service, pickup_zone_id NULLS FIRST, pickup_at',
        flags.save,
      );
    }
    if (flags.json) for (const note of notes) warn(trips.task, note);
    printResult(flags, saved ?? rows, () => [
      ...textTable(dayTable(result.summary.objects() as Day[])),
      '',
      ...notes,
      saved ? `Saved ${plural(saved.rows, 'row')} in ${saved.file}.` : 'For every zone and hour, add --save or --json.',
    ]);
  } finally {
    await trips.close();
  }
}

function dayTable(days: Day[]) {
  return table(days, {
    Service: ({ service }) => service,
    Day: ({ day }) => `${WEEKDAYS[weekdayOf(dayOf(day)) - 1].slice(0, 3)} ${day}`,
    Pickups: ({ trips }) => count(trips),
    '90% interval': ({ low, high }) => `${count(low)} to ${count(high)}`,
    ...(days.some(({ holiday }) => holiday) && { Holiday: ({ holiday }: Day) => holiday ?? '' }),
  });
}
