import { basename } from 'node:path';
import { Option } from 'commander';
import type { Command } from 'commander';
import { table } from '../../lib/charts/table.js';
import { bytes } from '../../lib/core/format.js';
import type { DownloadedFile } from '../../lib/tlc/download/download.js';
import { serviceNamed } from '../../lib/tlc/services.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';
import { textTable } from '../../lib/charts/text-table.js';

interface Flags {
  save: string;
  baseUrl?: string;
  retries?: number;
  json?: boolean;
}

const OUTCOMES: Record<DownloadedFile['status'], string> = {
  downloaded: 'downloaded',
  current: 'up to date',
  kept: 'already there',
  unpublished: 'not published',
  failed: 'failed',
};

export function register(program: Command): void {
  program
    .command('download')
    .description("save TLC's monthly trip files and its zone files, or NOAA's weather; run it again to resume")
    .argument('<service>', 'yellow, green, fhvhv or weather')
    .argument('<periods...>', 'years, months or ranges: 2023 2024-01 2022-11..2023-02')
    .requiredOption('--save <dir>', 'the folder to save to')
    .addOption(
      new Option('--base-url <url>', "a mirror to use in place of TLC's or NOAA's host").env('TAXILAB_BASE_URL'),
    )
    .option(
      '--retries <n>',
      'how often to try a file again (default: 6, and for an hour if throttled)',
      wholeArgument(0),
    )
    .addOption(jsonOption())
    .action(async (name: string, periods: string[], flags: Flags) => {
      const { download } = await import('../../lib/tlc/download/download.js');
      const { save: dir, baseUrl, retries } = flags;
      const service = name.toLowerCase() === 'weather' ? 'weather' : serviceNamed(name);
      const result = await download({ service, periods, dir, baseUrl, retries, ...terminalTask() });
      printResult(flags, result, () =>
        textTable(
          table([...result.files, ...result.zoneFiles], {
            File: (file) => basename(file.path),
            Size: (file) => bytes(file.bytes),
            Result: (file) => OUTCOMES[file.status],
          }),
        ),
      );
    });
}
