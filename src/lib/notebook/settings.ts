// How `report` and `lab` tell their kernels which workspace to open.
import { resolve } from 'node:path';
import type { WorkspaceOptions } from '../lake/options.js';
import type { SelectionOptions } from '../trips/steps.js';
import { KERNELSPEC } from './kernel/spec.js';

export type RunOptions = WorkspaceOptions & SelectionOptions;

const VARIABLE = 'TAXILAB_NOTEBOOK_SETTINGS';

/** The settings of a run. Those of the data, and its lake, are remembered by the workspace itself. */
export function runSettingsOf({ out = 'out', engine, threads, memoryBytes, from, to, where }: RunOptions) {
  return { out: resolve(out), engine, threads, memoryBytes, from, to, where };
}

export function kernelEnvironment(options: RunOptions): Record<string, string> {
  const { sparkRemote } = options;
  return { [VARIABLE]: JSON.stringify(runSettingsOf(options)), ...(sparkRemote && { SPARK_REMOTE: sparkRemote }) };
}

/** For `quarto render --execute` in the workspace, wherever that is moved to. It keeps this run's selection. */
export function quartoKernelspec({ from, to, where }: RunOptions): object {
  // Jupyter would take a dollar for the start of a variable's name.
  const settings = JSON.stringify({ out: '..', from, to, where }).replaceAll('$', '\\u0024');
  return { ...KERNELSPEC, env: { [VARIABLE]: settings } };
}

/** In any other client, the workspace is `out` beside the notebooks' folder, where `npm start` makes it. */
export function kernelSettings(): RunOptions {
  const text = process.env[VARIABLE];
  return text ? (JSON.parse(text) as RunOptions) : { out: resolve('..', 'out') };
}
