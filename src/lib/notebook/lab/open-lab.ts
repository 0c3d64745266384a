import { resolve } from 'node:path';
import { FLAG, FOLDER, kind, textOf, wholeFrom, type Kinds } from '../../core/kinds.js';
import { step } from '../../core/progress.js';
import { ingest } from '../../lake/ingest.js';
import { checkWorkspaceOptions, workspaceOptionsIn, type WorkspaceOptions } from '../../lake/options.js';
import { serverFor } from '../../lake/connection.js';
import { loadZeroMq } from '../load-zeromq.js';
import { kernelEnvironment } from '../settings.js';
import { copyNotebooks, defaultNotebookFolder, TOUR } from './copy-notebooks.js';
import { findJupyterLab } from './find-jupyter.js';
import { type JupyterServer, startJupyterServer } from './jupyter-server.js';

export interface LabOptions extends WorkspaceOptions {
  /** The folder to work in, which gets any notebook that it lacks. Default: a clone's own, or else `notebooks`. */
  notebooks?: string;
  /** A Python that has JupyterLab. Default: the one on the PATH. */
  python?: string;
  /** Default: 8888, or the next free one. */
  port?: number;
  /** Whether to open a browser. Default: true. */
  browser?: boolean;
}

export interface Lab extends JupyterServer {
  /** The notebooks' folder. */
  folder: string;
  /** The notebooks that were copied there just now. */
  copied: string[];
}

const KINDS: Kinds<Omit<LabOptions, keyof WorkspaceOptions>> = {
  notebooks: FOLDER,
  python: textOf('the path of a Python'),
  port: kind('a port up to 65535', (value) => wholeFrom(0).accepts(value) && Number(value) <= 65535),
  browser: FLAG,
};

/** Starts JupyterLab on the notebooks, on loopback and with a token, with the kernel and the trips ready. */
export async function openLab(given: LabOptions = {}): Promise<Lab> {
  const options = checkWorkspaceOptions('openLab', given, KINDS);
  loadZeroMq();
  const { python, port, browser = true, signal } = options;
  const command = findJupyterLab(python);
  const { remote: sparkRemote, stop } = await serverFor(options);
  try {
    await ingest({ ...workspaceOptionsIn(options), sparkRemote });
    const folder = resolve(options.notebooks ?? defaultNotebookFolder());
    const copied = await copyNotebooks(folder);
    step(options, 'Starting JupyterLab');
    const environment = kernelEnvironment({ ...options, sparkRemote });
    const first = `${TOUR}.ipynb`;
    const server = await startJupyterServer({ command, folder, first, environment, port, browser, signal });
    void server.closed.then(stop, stop);
    return { ...server, folder, copied };
  } catch (error) {
    await stop();
    throw error;
  }
}
