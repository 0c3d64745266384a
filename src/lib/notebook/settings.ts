// How `report` and `lab` tell their kernels which workspace to open.
import { resolve } from 'node:path';
import type { WorkspaceOptions } from '../lake/options.js';
import type { SelectionOptions } from '../trips/steps.js';

type RunOptions = WorkspaceOptions & SelectionOptions;

const VARIABLE = 'TAXILAB_NOTEBOOK_SETTINGS';

/** The settings of a run. Those of the data, and its lake, are remembered by the workspace itself. */
export function runSettingsOf({ out = 'out', engine, threads, memoryBytes, from, to, where }: RunOptions) {
  return { out: resolve(out), engine, threads, memoryBytes, from, to, where };
}

export function kernelEnvironment(options: RunOptions): Record<string, string> {
  const { sparkRemote } = options;
  return { [VARIABLE]: JSON.stringify(runSettingsOf(options)), ...(sparkRemote && { SPARK_REMOTE: sparkRemote }) };
}

/** In any other client, the workspace is `out` beside the notebooks' folder, where `npm start` makes it. */
export function kernelSettings(): RunOptions {
  const text = process.env[VARIABLE];
  return text ? (JSON.parse(text) as RunOptions) : { out: resolve('..', 'out') };
}
