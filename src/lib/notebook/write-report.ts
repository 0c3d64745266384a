import { join, resolve } from 'node:path';
import { FLAG, FOLDER, kind, listOfKind, oneOf, textOf, type Kinds } from '../core/kinds.js';
import { recordStage, type StageTime } from '../lake/stage-times.js';
import { InputError } from '../core/errors.js';
import { findProgram } from '../core/programs.js';
import { warn } from '../core/progress.js';
import { ingest } from '../lake/ingest.js';
import { readManifest } from '../lake/manifest.js';
import { checkWorkspaceOptions, workspaceOptionsIn, type WorkspaceOptions } from '../lake/options.js';
import { serverFor } from '../lake/connection.js';
import { checkOwned } from '../lake/store/owned-files.js';
import type { Workspace } from '../lake/workspace.js';
import type { Notebook } from '../report/ipynb.js';
import { packageFile } from '../core/package-files.js';
import type { KeyFigures } from '../report/roles.js';
import { SELECTION_OPTIONS, stepsOf, type SelectionOptions } from '../trips/steps.js';
import { openWorkspace } from '../workbench.js';
import { loadZeroMq } from './load-zeromq.js';
import { type Finished, NotebookQueue } from './runner/notebook-queue.js';
import { sealOf } from './runner/own-notebooks.js';
import { watchStage } from './runner/stage-load.js';
import { quartoKernelspec, runSettingsOf } from './settings.js';
import { chapterNames, pickChapters, readChapters } from './sources.js';
import { noteReport, standingReport } from './standing-report.js';
import { coverOf } from '../report/cover.js';
import { FIGURES_FILE, publish, reportFile } from '../report/publish.js';
import type { Format } from '../report/quarto/project.js';
import { chooseRenderer, type Renderer } from '../report/renderer.js';
import { earlierRun, ranOn } from '../report/stored-notebooks.js';

export interface ReportOptions extends WorkspaceOptions, SelectionOptions {
  /** The notebooks to run, by number or name. The others keep their last run on the same trips. Default: all. */
  only?: readonly string[];
  /** A folder of notebooks to run in place of taxilab's own, such as edited copies. They are not changed. */
  notebooks?: string;
  /** Runs taxilab's own notebooks even where nothing has changed since their last run. Cached fits are still used. */
  force?: boolean;
  /** Default: Quarto if it is on the PATH, and otherwise the embedded renderer. */
  renderer?: Renderer;
  /** `pdf` and `docx` need Quarto. Default: `html`. */
  format?: Format;
  /** The workspace remembers it, and an empty one gives the default back: "New York taxi trips". */
  title?: string;
  /** The workspace remembers them too. */
  authors?: readonly string[];
}

export interface ReportResult {
  /** The path of the first page, or of the PDF or Word file. */
  report: string;
  renderer: Renderer;
  /** What the trips are, in a few words. */
  data: string;
  synthetic: boolean;
  /** What this run spent on ingesting, if it had to, and on each notebook. */
  stages: StageTime[];
  /** By notebook. */
  keyFigures: Record<string, KeyFigures>;
}

const TEXT = kind('text', (value) => typeof value === 'string');

const KINDS: Kinds<Omit<ReportOptions, keyof WorkspaceOptions | keyof SelectionOptions>> = {
  only: listOfKind("a list of notebooks, such as ['01', 'eda']", textOf('')),
  notebooks: FOLDER,
  force: FLAG,
  renderer: oneOf(['embedded', 'quarto']),
  format: oneOf(['html', 'pdf', 'docx']),
  title: TEXT,
  authors: listOfKind('a list of names', TEXT),
};

/** Ingests the trips, runs the notebooks headless and renders them. If it fails, the last report stays as it was. */
export async function writeReport(given: ReportOptions = {}): Promise<ReportResult> {
  const options = checkWorkspaceOptions('writeReport', given, KINDS, SELECTION_OPTIONS);
  loadZeroMq();
  // One local Spark serves every notebook.
  const { remote: sparkRemote, stop } = await serverFor(options);
  return runAndRender({ ...options, sparkRemote }).finally(stop);
}

async function runAndRender(options: ReportOptions): Promise<ReportResult> {
  const settings = runSettingsOf(options);
  const dir = settings.out;
  const isSelected = stepsOf(options).length > 0;
  const { sparkRemote, onProgress, signal } = options;
  const open = () => openWorkspace({ ...settings, sparkRemote, onProgress, signal });
  const folder = resolve(options.notebooks ?? packageFile('notebooks'));
  if (folder === join(dir, 'notebooks')) {
    const problem = `${folder} holds the notebooks to run, and the executed ones would be written there too.`;
    throw new InputError(problem, 'Name another folder with --out.');
  }
  const names = await chapterNames(folder);
  const files = await readChapters(folder, options.only ? pickChapters(names, options.only) : names);
  const { format = 'html' } = options;
  const render = chooseRenderer(options.renderer, format);
  const edition = { format, render, cover: await coverOf(dir, options), kernelspec: quartoKernelspec(options) };
  const notebookFiles = files.map(({ name }) => `notebooks/${name}.ipynb`);
  await checkOwned(dir, reportFile('html'), reportFile(format), FIGURES_FILE, ...notebookFiles);

  const queue = new NotebookQueue(files, options);
  const runAll = async () => {
    const endStage = watchStage(options, queue.kernels.cpuSeconds);
    const built = await ingestTimed(dir, workspaceOptionsIn(options));
    if (built?.fingerprint) await recordStage(dir, { ...built.time, fingerprint: built.fingerprint }, endStage(true));
    // A selection that is wrong or empty is no fault of the first notebook.
    if (isSelected) await (await open()).close();
    const executed = await queue.run();
    const timed = [built, ...names.map((name) => executed.get(name))];
    return { executed, stages: timed.flatMap((one): StageTime | [] => one?.time ?? []) };
  };
  const { executed, stages } = await runAll().finally(() => queue.close());

  const request = {
    folder,
    names,
    only: files.map(({ name, notebook }) => [name, sealOf(notebook)]),
    settings,
    format,
    cover: edition.cover,
    renderer: options.renderer,
    quarto: findProgram('quarto'),
  };
  const isUnchanged = stages.every(({ unchanged }) => unchanged);
  const standing = isUnchanged && (await standingReport<Omit<ReportResult, 'stages'>>(dir, request));
  if (standing) return { ...standing, stages };

  const workspace = await (await open()).resolve();
  try {
    const published = await publish(workspace, await gather(workspace, names, executed), edition);
    // Where Quarto has failed, the next run tries it again.
    const fellBack = request.quarto && !options.renderer && published.renderer !== 'quarto';
    if (!fellBack) await noteReport(dir, request, published);
    return { ...published, stages };
  } finally {
    await workspace.close();
  }
}

/** Gives the time taken only if there was something to build. */
async function ingestTimed(dir: string, options: WorkspaceOptions) {
  const before = await readManifest(dir);
  const [started, cpu] = [performance.now(), process.cpuUsage()];
  await ingest(options);
  const seconds = (performance.now() - started) / 1000;
  const fingerprint = (await readManifest(dir))?.fingerprint;
  if (fingerprint === before?.fingerprint) return undefined;
  const [{ user, system }, peakBytes] = [process.cpuUsage(cpu), process.resourceUsage().maxRSS * 1024];
  return { time: { stage: 'ingest', seconds, peakBytes, cpuSeconds: (user + system) / 1e6 }, fingerprint };
}

/** The chapters in order: those just run, and the others as an earlier run on the same trips and selection left them. */
async function gather(workspace: Workspace, names: string[], executed: Map<string, Finished>) {
  const notebooks = new Map<string, Notebook>();
  for (const name of names) {
    const notebook = executed.get(name)?.notebook ?? (await earlierRun(workspace, name));
    if (!notebook) continue;
    notebooks.set(name, notebook);
    if (ranOn(notebook, workspace) !== false) continue;
    const advice = 'Name the data with --data, not in a notebook.';
    warn(workspace.task, `${name} ran on other trips than the summary describes. ${advice}`);
  }
  return notebooks;
}
