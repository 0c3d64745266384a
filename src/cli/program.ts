import { createRequire } from 'node:module';
import { Command } from 'commander';
import { register as compare } from './commands/compare.js';
import { register as download } from './commands/download.js';
import { register as exportModel } from './commands/export.js';
import { register as forecast } from './commands/forecast.js';
import { register as ingest } from './commands/ingest.js';
import { register as kernel } from './commands/kernel.js';
import { register as lab } from './commands/lab.js';
import { register as predict } from './commands/predict.js';
import { register as query } from './commands/query.js';
import { register as report } from './commands/report.js';
import { register as sample } from './commands/sample.js';
import { register as train } from './commands/train.js';
import { register as unusual } from './commands/unusual.js';

/** In the order of the help. Each loads its part of the library only when it runs. */
const COMMANDS = [
  report,
  lab,
  download,
  sample,
  ingest,
  query,
  train,
  predict,
  exportModel,
  compare,
  forecast,
  unusual,
  kernel,
];

const EXAMPLES = `
Examples:
  taxilab report                             the whole report, on synthetic trips
  taxilab download green 2023 --save trips
  taxilab report --data trips                the same on real ones
  taxilab predict --pickup "East Harlem North" --dropoff "JFK Airport"`;

export function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('taxilab')
    .description('A reproducible report on New York taxi trips, and models that price and explain a trip.')
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  for (const register of COMMANDS) register(program);
  return program;
}
