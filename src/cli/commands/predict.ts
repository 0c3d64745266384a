import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../lib/core/errors.js';
import { count, plural } from '../../lib/core/format.js';
import { warn } from '../../lib/core/progress.js';
import type { Trip } from '../../lib/models/serving/trip.js';
import { milesIn, minutesIn } from '../../lib/models/serving/units.js';
import type { ModelChoice } from '../../lib/models/targets.js';
import { SERVICES } from '../../lib/tlc/services.js';
import { jsonOption, measureArgument, numberArgument, wholeArgument } from '../arguments.js';
import { addModelOptions, choiceOf } from '../model-options.js';
import { printResult, terminalTask } from '../terminal.js';
import { addWorkspaceOptions, workspaceOptionsOf, type WorkspaceFlags } from '../workspace-options.js';

type Flags = WorkspaceFlags &
  ModelChoice &
  Trip & { set?: Trip['columns']; save?: string; explain?: boolean; json?: boolean };

const EXAMPLES = `
Examples:
  taxilab predict --distance 2.5 --duration 12 --explain
  taxilab predict --pickup "East Harlem North" --dropoff "JFK Airport" --at "2025-01-15 08:30"
  taxilab predict --pickup "Times Square" --dropoff LaGuardia --arrive-by "tomorrow 9am"
  taxilab predict --data trips.parquet --save priced.parquet`;

export function register(program: Command): void {
  const command = addModelOptions(program.command('predict')).description('price one trip, or every trip in a file');
  const forOneTrip = [
    new Option('--distance <miles>', 'the distance driven').argParser(measureArgument(milesIn, '2.5, 3mi or 5km')),
    new Option('--duration <minutes>', 'the time taken').argParser(measureArgument(minutesIn, '12, 25min or 1h10')),
    new Option('--passengers <n>', 'how many rode').argParser(wholeArgument(0)),
    new Option('--pickup <zone>', 'a zone, a well-known place or coordinates; with no distance, the price is a quote'),
    new Option('--dropoff <zone>', 'the same'),
    new Option('--at <time>', 'the departure in New York: "2025-01-15 08:30", "tomorrow 8am", a day, a time, or "now"'),
    new Option('--arrive-by <time>', 'in place of --at, for a quote: says when to leave').conflicts('at'),
    new Option('--fare <dollars>', 'the fare, for a tip').argParser(numberArgument),
    new Option('--rate-code <code>', "TLC's rate code (default: from the zones)").argParser(wholeArgument(1)),
    new Option('--set <column=value...>', 'any other column that a model of your own reads').argParser(setArgument),
    new Option('--explain', 'show what raised and lowered the prediction'),
  ];
  for (const option of forOneTrip) command.addOption(option.conflicts(['data', 'save']).helpGroup('One trip:'));
  command
    .addOption(new Option('--service <name>', "of the trip, or of files that don't tell theirs").choices(SERVICES))
    .addOption(new Option('--data <paths...>', 'trip files to price; the workspace keeps its own').helpGroup('Data:'))
    .addOption(new Option('--save <file>', 'the Parquet file to write').helpGroup('Data:'));
  addWorkspaceOptions(command, 'out', 'zones', 'dateOrder', 'decimal', 'threads', 'memory')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action((flags: Flags) => ((flags.data ?? flags.save) === undefined ? predictOne(flags) : predictMany(flags)));
}

function setArgument(text: string, earlier: Trip['columns']): Trip['columns'] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give a column and a value, such as late=true.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

async function predictOne(flags: Flags): Promise<void> {
  const { checkTrip, isQuote } = await import('../../lib/models/serving/trip.js');
  const { loadModels } = await import('../../lib/models/serving/saved-models.js');
  const { predictTrip } = await import('../../lib/models/serving/predict-trip.js');
  const { predictionText } = await import('../prediction-text.js');
  const {
    distance,
    duration,
    passengers,
    pickup,
    dropoff,
    at,
    arriveBy,
    fare,
    service,
    rateCode,
    set: columns,
  } = flags;
  const trip = { distance, duration, passengers, pickup, dropoff, at, arriveBy, fare, service, rateCode, columns };
  checkTrip(trip);
  const saved = await loadModels({ ...choiceOf(flags), preTrip: flags.preTrip ?? isQuote(trip) });
  const result = await predictTrip(saved, trip, { explain: flags.explain });
  printResult(flags, result, () => predictionText(saved.models[0], result));
  const task = terminalTask();
  for (const warning of result.warnings) warn(task, warning);
}

async function predictMany(flags: Flags): Promise<void> {
  const { data, save } = flags;
  if (data === undefined || save === undefined) {
    throw new InputError('Pricing a file takes both --data and --save.', 'Give --data FILE --save FILE.parquet.');
  }
  const { loadModels } = await import('../../lib/models/serving/saved-models.js');
  const { predictFile } = await import('../../lib/models/serving/predict-file.js');
  const task = terminalTask();
  const result = await predictFile(await loadModels(choiceOf(flags)), {
    ...workspaceOptionsOf(flags),
    ...task,
    data,
    save,
  });
  for (const warning of result.warnings) warn(task, warning);
  printResult(flags, result, () => [`Priced ${count(result.priced)} of ${plural(result.rows, 'row')}, in ${save}.`]);
}
