// `npm run bench`: runs each case of cases/ beside its peers, and prints a Markdown table.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { InputError } from '#lib/core/errors.js';
import { bytes, count, decimal } from '#lib/core/format.js';
import { against, TRIAL_NAMES } from './against.js';
import { caseNames, loadCase, type Case, type Measurement, type Run } from './case.js';
import { pythonWithPeers, runOurs, runPeer } from './processes.js';

interface Flags {
  only?: string[];
  rows: number;
  threads: number;
  repeat: number;
  data?: string[];
  zones?: string;
  against?: string;
}

interface Result extends Measurement {
  side: string;
  peakBytes: number | null;
}

const HEADINGS = ['Work', 'Rows', 'Run by', 'Seconds', 'CPU seconds', 'Peak memory', 'Error', 'Ratio', 'Target'];

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

function choose(names: readonly string[], only: readonly string[] = ['']): string[] {
  const unknown = only.find((start) => !names.some((name) => name.startsWith(start)));
  if (unknown !== undefined) throw new InputError(`No case starts with "${unknown}".`, `Use ${names.join(', ')}.`);
  return names.filter((name) => only.some((start) => name.startsWith(start)));
}

/** Our result, then each peer's. The sides take turns, and each keeps its fastest run. */
function compare(name: string, { script, peers, settings, prepare }: Case, run: Run, python: string, repeat: number) {
  const sides = ['taxilab', ...peers];
  const runSide = (side: string, stage: string) =>
    side === 'taxilab'
      ? runOurs({ ...run, name, stage })
      : runPeer(python, script, { ...run, peer: side, stage, settings });
  if (prepare) for (const side of sides) runSide(side, 'prepare');

  const measure = (side: string): Result => {
    const lastLine = runSide(side, 'measure').trim().split('\n').at(-1) ?? '';
    return { ...(JSON.parse(lastLine) as Result), side };
  };
  const results = Array.from({ length: repeat }, () => sides.map(measure)).flat();
  return sides.map((side) => fastest(results.filter((result) => result.side === side)));
}

function fastest(results: readonly Result[]): Result {
  return results.reduce((best, result) => (result.seconds < best.seconds ? result : best));
}

function printLine(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

function printCase({ title, error, target }: Case, rows: number, [ours, ...peers]: readonly Result[]): void {
  const figures = (result: Result) => [
    result.side,
    decimal(result.seconds, 2),
    decimal(result.cpuSeconds, 2),
    bytes(result.peakBytes),
    `${error} ${result.error.toPrecision(4)}`,
  ];
  const ratio = ours.seconds / fastest(peers).seconds;
  const verdict = `${target}×, ${ratio <= target ? 'met' : 'missed'}`;
  printLine([title, count(rows), ...figures(ours), `**${ratio.toPrecision(2)}×**`, verdict]);
  for (const peer of peers) printLine(['', '', ...figures(peer), '', '']);
}

// npm runs scripts from the project's root, wherever it was called.
const fromCaller = (path: string) => resolve(process.env.INIT_CWD ?? '', path);

async function besidePeers(names: readonly string[], run: Run, repeat: number): Promise<void> {
  const python = pythonWithPeers();
  const needsRows = (await Promise.all(names.map(loadCase))).some(({ readsFiles }) => !readsFiles);
  runOurs({ ...run, rows: needsRows ? run.rows : 1, stage: 'trips' });
  printLine(HEADINGS);
  printLine(HEADINGS.map(() => '---'));
  for (const name of names) {
    const work = await loadCase(name);
    const sized = { ...run, rows: Math.min(run.rows, work.rows ?? run.rows) };
    printCase(work, sized.rows, compare(name, work, sized, python, repeat));
  }
}

async function bench({ only, rows, threads, repeat, data = [], zones, against: commit }: Flags): Promise<void> {
  const names = choose(commit === undefined ? caseNames() : TRIAL_NAMES, only);
  const folder = mkdtempSync(join(tmpdir(), 'taxilab-bench-'));
  try {
    const run = { folder, rows, threads, data: data.map(fromCaller) };
    const source = data.length > 0 ? 'Real' : 'Synthetic';
    console.log(`${source} trips; ${threads} threads of ${cpus().at(0)?.model ?? 'a CPU'}; Node ${process.version}.\n`);
    if (commit === undefined) await besidePeers(names, run, repeat);
    else await against({ ...run, commit, zones: zones && fromCaller(zones) }, names, printLine);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const program = new Command('npm run bench --')
  .description('Time taxilab beside its peers, on the same rows, threads and settings.')
  .option('--only <cases...>', `the cases whose names start so: ${caseNames().join(', ')}`)
  .option('--rows <n>', 'rows to work on, unless a case takes fewer', positiveInteger, 5_000_000)
  .option('--threads <n>', 'threads for each side', positiveInteger, Math.min(2, availableParallelism()))
  .option('--repeat <n>', 'runs of each side, of which the fastest counts', positiveInteger, 1)
  .option('--data <paths...>', 'trip files to draw the rows from (default: synthetic trips)')
  .option('--against <commit>', `compare HEAD with a commit instead, on: ${TRIAL_NAMES.join(', ')}`)
  .option('--zones <path>', 'with --against, the zones of the report')
  .parse();

try {
  await bench(program.opts<Flags>());
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message, { exitCode: 2 });
}
