// A report needn't be rendered again while nothing that it is made from, and none of its files, has been touched.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { BUILD } from '../core/build.js';
import { writeFileWhole } from '../core/files.js';
import { fingerprint } from '../core/fingerprint.js';
import { packageFile } from '../core/package-files.js';
import { readEntry } from '../lake/store/cache.js';
import { explainingFaults } from '../lake/store/faults.js';
import { MANIFEST, PRIVATE, privatePath } from '../lake/store/layout.js';
import { filesIn } from '../lake/store/owned-files.js';

const FOLDERS = ['report', 'notebooks', 'results', 'models', 'data/gold', 'quarto', `${PRIVATE}/cache`];
const FILES = [MANIFEST, 'report.pdf', 'report.docx', '_quarto.yml', '_environment', 'index.qmd'];

const pathIn = (dir: string) => privatePath(dir, 'last-report');

async function stateOf(dir: string, request: object): Promise<string> {
  // In a clone, the styles and the bibliography may be edited.
  const folders = [...FOLDERS.map((folder) => join(dir, folder)), packageFile('report')];
  const below = await Promise.all(
    folders.map(async (folder) => (await filesIn(folder)).map((file) => join(folder, file))),
  );
  const paths = [...FILES.map((file) => join(dir, file)), packageFile('_quarto.yml'), ...below.flat()];
  const stampOf = (path: string) =>
    stat(path).then(
      ({ size, mtimeMs, ctimeMs }) => [path, size, mtimeMs, ctimeMs],
      () => [path],
    );
  return fingerprint([BUILD, request, await Promise.all(paths.map(stampOf))]);
}

/** What the last rendering gave, if it was of this request and still stands. */
export async function standingReport<Result>(dir: string, request: object): Promise<Result | undefined> {
  const entry = await readEntry<{ state: string; result: Result }>(pathIn(dir));
  return entry && entry.state === (await stateOf(dir, request)) ? entry.result : undefined;
}

export async function noteReport(dir: string, request: object, result: object): Promise<void> {
  const state = await stateOf(dir, request);
  await explainingFaults(dir, () => writeFileWhole(pathIn(dir), serialize({ state, result })));
}
