import type { Command } from 'commander';
import { spellTable } from '../../lib/charts/spell-table.js';
import { textTable } from '../../lib/charts/text-table.js';
import type { UnusualSpell } from '../../lib/models/forecast/unusual.js';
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
  most: number;
  json?: boolean;
}

export function register(program: Command): void {
  addSelectionOptions(addWorkspaceOptions(program.command('unusual')))
    .description('list the days and places least like an ordinary week, with the holiday or weather that fits')
    .option('--most <n>', 'the most spells of all zones, and of single ones', wholeArgument(1), 10)
    .addOption(jsonOption())
    .action(async (flags: Flags) => {
      const { openWorkspace } = await import('../../lib/workbench.js');
      const { unusualDays } = await import('../../lib/models/forecast/unusual.js');
      const trips = await openWorkspace({ ...workspaceOptionsOf(flags), ...selectionOf(flags), ...terminalTask() });
      try {
        const spells = (await unusualDays(trips, { most: flags.most })).objects() as UnusualSpell[];
        printResult(flags, spells, () => [
          ...(spells.length > 0 ? textTable(spellTable(spells)) : ['No day stands out from the weeks around it.']),
          ...(trips.synthetic ? ['These are synthetic trips.'] : []),
        ]);
      } finally {
        await trips.close();
      }
    });
}
