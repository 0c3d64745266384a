import type { Command } from 'commander';
import { count, percent, plural } from '../../lib/core/format.js';
import { inside } from '../../lib/core/location.js';
import type { Intake } from '../../lib/lake/intake.js';
import { readManifest } from '../../lib/lake/manifest.js';
import { jsonOption } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';
import { addWorkspaceOptions, workspaceOptionsOf, type WorkspaceFlags } from '../workspace-options.js';

export function register(program: Command): void {
  addWorkspaceOptions(program.command('ingest'))
    .description('read trip files into bronze, silver and rejected Parquet')
    .addOption(jsonOption())
    .action(async (flags: WorkspaceFlags & { json?: boolean }) => {
      const { ingest } = await import('../../lib/lake/ingest.js');
      const intake = await ingest({ ...workspaceOptionsOf(flags), ...terminalTask() });
      const { read, kept, rejected, skipped, standInFares = [] } = intake;
      const files = intake.files.map((file) => ({
        file: file.name,
        services: file.services,
        read: file.rows,
        kept: file.kept,
        rejected: file.rejected,
        unknownColumns: file.unknownColumns,
      }));
      const lake = (await readManifest(flags.out))?.lake ?? inside(flags.out, 'data');
      printResult(flags, { read, kept, rejected, files, skipped, standInFares }, () => describe(intake, lake));
    });
}

function describe({ read, kept, rules, files, skipped }: Intake, lake: string): string[] {
  const source = plural(files.length, files.every((file) => file.synthetic) ? 'synthetic file' : 'file');
  const width = count(read - kept).length;
  return [
    `Read ${plural(read, 'row')} from ${source}${skipped.length > 0 ? `, and skipped ${count(skipped.length)}` : ''}.`,
    `Kept ${count(kept)} (${percent(kept / read)}) in ${inside(lake, 'silver')}.`,
    kept === read ? 'Rejected none.' : `Rejected ${count(read - kept)}:`,
    ...rules
      .filter(({ rows }) => rows > 0)
      .map(({ reason, about, rows }) => `  ${count(rows).padStart(width)}  ${about} (${reason})`),
  ];
}
