// The last run of each of taxilab's own notebooks, which stands for the next while nothing that it rests on has changed.
import { availableParallelism, cpus } from 'node:os';
import { join, relative } from 'node:path';
import { fingerprint } from '../../core/fingerprint.js';
import { readRecord } from '../../lake/context/record.js';
import { readManifest } from '../../lake/manifest.js';
import { readStages } from '../../lake/stage-times.js';
import { cachePath, readEntry, writeEntry } from '../../lake/store/cache.js';
import { digestOf } from '../../lake/store/digest.js';
import { explainingFaults } from '../../lake/store/faults.js';
import type { runSettingsOf } from '../settings.js';
import type { ExecutedNotebook, NotebookFile } from './notebook-run.js';
import { TIMING } from './own-notebooks.js';

type Run = Pick<ExecutedNotebook, 'notebook' | 'figures' | 'warnings'>;

interface Entry {
  key: string;
  /** What it saved or read in the workspace, each with its digest. An absent file has an empty one. */
  files: [file: string, digest: string][];
  run: Run;
}

export interface KeptRun {
  /** The last run, if running again would give the same. */
  recall(): Promise<Run | undefined>;
  keep(run: ExecutedNotebook): Promise<void>;
}

/** Call it when the notebook's turn has come: one before it may change the trips, or a file that it reads. */
export async function keptRunOf(
  { name, notebook }: NotebookFile,
  { out: dir, ...settings }: ReturnType<typeof runSettingsOf>,
): Promise<KeptRun | undefined> {
  const manifest = await readManifest(dir);
  if (!manifest) return undefined;
  const stages = name === TIMING ? await readStages({ dir, fingerprint: manifest.fingerprint }) : [];
  const { weather, totals } = await readRecord(dir);
  const key = fingerprint({
    notebook: [notebook.metadata, notebook.cells.map(({ source, metadata }) => [source, metadata])],
    manifest,
    zoneFiles: await Promise.all(Object.values<string>({ ...manifest.zoneFiles }).map(digestOrNone)),
    context: [weather, totals].map(({ named, entries }) => [named, entries.map(({ path, digest }) => [path, digest])]),
    settings,
    machine: [cpus().at(0)?.model, availableParallelism(), process.version],
    stages: stages.filter(({ stage }) => stage !== name),
  });
  const { from, to, where } = settings;
  const path = cachePath({ dir, fingerprint: manifest.fingerprint }, `notebook-${name}`, [from, to, where]);
  const digests = (files: string[]) =>
    Promise.all(files.map(async (file): Promise<[string, string]> => [file, await digestOrNone(join(dir, file))]));
  return {
    async recall() {
      const entry = await readEntry<Entry>(path);
      if (entry?.key !== key) return undefined;
      const now = await digests(entry.files.map(([file]) => file));
      return fingerprint(now) === fingerprint(entry.files) ? entry.run : undefined;
    },
    async keep({ notebook: executed, figures, warnings, used }) {
      if (used.includes(null)) return;
      const files = await digests(used.flatMap((file) => (file === null ? [] : relative(dir, file))));
      const entry: Entry = { key, files, run: { notebook: executed, figures, warnings } };
      await explainingFaults(dir, () => writeEntry(path, entry));
    },
  };
}

const digestOrNone = (path: string) => digestOf(path).catch(() => '');
