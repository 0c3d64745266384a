// `npm run bench -- --against COMMIT`: what a user waits for and stores, in fresh clones of HEAD and of that commit.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#lib/core/errors.js';
import { bytes, decimal } from '#lib/core/format.js';
import { packageFile } from '#lib/core/package-files.js';
import { watch, type Watched } from './watch.js';

export interface Trial {
  folder: string;
  commit: string;
  /** Trip files and zones for the report. */
  data: string[];
  zones?: string;
  threads: number;
}

/** One of the two clones. `theirs` is the other commit's, whose chapters and samples both sides use. */
interface Side extends Trial {
  clone: string;
  theirs: string;
}

interface Wait {
  title: string;
  /** The highest ratio to the other commit that meets the goal. */
  target: number;
  measure: (side: Side) => Promise<Watched>;
}

const npm = (...args: string[]) => [process.execPath, process.env.npm_execpath ?? 'npm', ...args];
const taxilab = (clone: string, ...args: string[]) => watch(clone, [process.execPath, 'dist/cli/main.js', ...args]);

const WAITS: Record<string, Wait> = {
  start: {
    title: 'A first `npm start`, with an empty npm cache',
    target: 0.5,
    measure: ({ clone }) => watch(clone, npm('start'), { ...process.env, npm_config_cache: `${clone}-cache` }),
  },
  report: { title: 'The report on `--data`', target: 0.5, measure: reportOnData },
  'report-unchanged': { title: 'The same again', target: 0.15, measure: reportOnData },
  'ingest-and-train': {
    title: '`ingest` + `train`, 3.8M rows',
    target: 0.6,
    async measure(side) {
      const flags = ['--out', `${side.clone}-month`, '--threads', String(side.threads)];
      const ingest = await taxilab(side.clone, 'ingest', '--data', await sample(side, 3_800_000), ...flags);
      const train = await taxilab(side.clone, 'train', ...flags);
      return { seconds: ingest.seconds + train.seconds, peakBytes: Math.max(ingest.peakBytes, train.peakBytes) };
    },
  },
  year: {
    title: 'The report on 38M rows',
    target: 0.6,
    measure: async (side) => report(side, 'year', '--data', await sample(side, 38_000_000)),
  },
};

const SIZES: Record<string, { title: string; targetMb: number; measure: (side: Side) => Promise<number> }> = {
  'size-clone': {
    title: "A clone's `node_modules`",
    targetMb: 650,
    measure: ({ clone }) => Promise.resolve(sizeOf(clone)),
  },
  'size-packed': {
    title: 'Installed from the packed file, without native TensorFlow',
    targetMb: 300,
    async measure({ clone }) {
      const app = `${clone}-app`;
      mkdirSync(app);
      writeFileSync(join(app, 'package.json'), '{}');
      await watch(clone, npm('pack', '--pack-destination', app));
      const packed = readdirSync(app).filter((name) => name.endsWith('.tgz'));
      // npm leaves out an optional package whose download fails, and with it all that only that package needs.
      const env = { ...process.env, TFJS_NODE_CDN_STORAGE: 'file:///no-libtensorflow/' };
      await watch(app, npm('install', '--prefer-offline', ...packed), env);
      return sizeOf(app);
    },
  },
};

export const TRIAL_NAMES = [...Object.keys(WAITS), ...Object.keys(SIZES)];

export async function against(trial: Trial, names: readonly string[], print: (cells: string[]) => void): Promise<void> {
  if (names.includes('report') && trial.data.length === 0) {
    throw new InputError('The report needs trips.', 'Give --data, or choose other rows with --only.');
  }
  if (names.includes('report-unchanged') && !names.includes('report')) {
    throw new InputError('A second report needs a first.', 'Use --only report, which runs both.');
  }
  const [ours, theirs] = ['HEAD', trial.commit].map((commit, at) => cloneOf(commit, join(trial.folder, `side-${at}`)));
  const sides = [ours, theirs].map((clone) => ({ ...trial, clone, theirs }));
  const both = async <Result>(measure: (side: Side) => Promise<Result>) => [
    await measure(sides[0]),
    await measure(sides[1]),
  ];
  if (!names.includes('start')) await both(({ clone }) => watch(clone, npm('ci', '--prefer-offline')));

  const headings = ['What', 'HEAD', trial.commit, 'Ratio', 'Target'];
  for (const cells of [headings, headings.map(() => '---')]) print(cells);
  const printRow = (title: string, figures: string[], ratio: number, target: string, met: boolean) => {
    print([title, ...figures, `**${ratio.toPrecision(2)}×**`, `${target}, ${met ? 'met' : 'missed'}`]);
  };
  for (const [, { title, target, measure }] of Object.entries(WAITS).filter(([name]) => names.includes(name))) {
    const results = await both(measure);
    const ratio = results[0].seconds / results[1].seconds;
    const figures = results.map(({ seconds, peakBytes }) => `${decimal(seconds, 1)} s, ${bytes(peakBytes)}`);
    printRow(title, figures, ratio, `${target}×`, ratio <= target);
  }
  for (const [, { title, targetMb, measure }] of Object.entries(SIZES).filter(([name]) => names.includes(name))) {
    const sizes = await both(measure);
    const figures = sizes.map((size) => `${size} MB`);
    printRow(title, figures, sizes[0] / sizes[1], `${targetMb} MB`, sizes[0] <= targetMb);
  }
}

function cloneOf(commit: string, folder: string): string {
  const git = (...args: string[]) => execFileSync('git', args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  let id: string;
  try {
    id = git('-C', packageFile(), 'rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`);
  } catch {
    throw new InputError(`There is no commit "${commit}".`, 'Name one that `git log` lists.');
  }
  git('clone', '--shared', '--no-checkout', packageFile(), folder);
  git('-C', folder, 'checkout', '--detach', id);
  return folder;
}

async function sample({ folder, theirs }: Side, rows: number): Promise<string> {
  const dir = join(folder, `trips-${rows}`);
  if (!existsSync(dir)) await taxilab(theirs, 'sample', '--rows', String(rows), '--save', dir);
  return dir;
}

function reportOnData(side: Side): Promise<Watched> {
  return report(side, 'report', '--data', ...side.data, ...(side.zones ? ['--zones', side.zones] : []));
}

/** The chapters that the other commit has. */
async function report({ clone, theirs, threads }: Side, name: string, ...flags: string[]): Promise<Watched> {
  const only = readdirSync(join(theirs, 'notebooks')).flatMap((file) => /^\d\d/.exec(file) ?? []);
  const common = ['--out', `${clone}-${name}`, '--threads', String(threads), '--renderer', 'embedded'];
  const result = await taxilab(clone, 'report', ...flags, ...common, '--only', ...only);
  if (name === 'year') rmSync(`${clone}-${name}`, { recursive: true });
  return result;
}

function sizeOf(project: string): number {
  return parseInt(execFileSync('du', ['-sm', join(project, 'node_modules')], { encoding: 'utf8' }));
}
