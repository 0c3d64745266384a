import type { Command } from 'commander';
import { plural } from '../../lib/core/format.js';
import { DEFAULT_SEED } from '../../lib/core/random.js';
import { serviceNamed } from '../../lib/tlc/services.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';

interface Flags {
  rows: number;
  save: string;
  service?: string[];
  seed: number;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('sample')
    .description("write a year of synthetic trips as monthly Parquet files in TLC's layout")
    .requiredOption('--rows <n>', 'the number of trips in all', wholeArgument(1))
    .requiredOption('--save <dir>', 'the folder to write to')
    .option('--service <names...>', 'one or more of yellow, green and fhvhv (default: yellow)')
    .option('--seed <n>', 'another seed gives other trips', wholeArgument(0), DEFAULT_SEED)
    .addOption(jsonOption())
    .action(async (flags: Flags) => {
      const { writeSample } = await import('../../lib/lake/write-sample.js');
      const { rows, save: dir, seed } = flags;
      const sample = await writeSample({
        rows,
        dir,
        seed,
        services: flags.service?.map(serviceNamed),
        ...terminalTask(),
      });
      printResult(flags, sample, () => [
        `Wrote ${plural(rows, 'synthetic trip')} in ${plural(sample.files.length, 'file')}, with their zones and weather, to ${dir}.`,
      ]);
    });
}
