import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import { writeFileWhole } from '../../core/files.js';
import { KERNEL_NAME, writeKernelspec } from '../kernel/spec.js';

const GRACE_MS = 15_000;
const LOG_CHARACTERS = 2000;
const NO_NEWS = { disabledExtensions: { '@jupyterlab/apputils-extension:announcements': true } };

export interface ServerSettings {
  command: [program: string, ...args: string[]];
  /** The folder that JupyterLab shows. */
  folder: string;
  /** The name of the file there that it opens. */
  first: string;
  /** What its kernels get, beside this process's environment. */
  environment: Record<string, string>;
  port?: number;
  browser: boolean;
  signal?: AbortSignal;
}

export interface JupyterServer {
  /** The address to open, with its token. */
  url: string;
  /** Settles when JupyterLab has ended, as it does on File, Shut Down. */
  closed: Promise<void>;
  close(): Promise<void>;
}

/** Only this machine can reach the server, only with the token, and it asks nothing of the network. */
function configOf({ folder, first, port, browser }: ServerSettings, token: string): object {
  const ports = port === undefined ? {} : { port, port_retries: 0 };
  const files = { root_dir: folder, file_to_run: join(folder, first) };
  return {
    ServerApp: { ip: '127.0.0.1', ...ports, ...files, allow_root: true, open_browser: browser },
    IdentityProvider: { token },
    MappingKernelManager: { default_kernel_name: KERNEL_NAME },
    LabApp: {
      open_browser: browser,
      news_url: null,
      check_for_updates_class: 'jupyterlab.NeverCheckForUpdate',
      extension_manager: 'readonly',
    },
  };
}

/** Jupyter writes this file once it listens, with the port that it took. */
async function portIn(runtime: string): Promise<number | undefined> {
  const file = (await readdir(runtime)).find((name) => /^jpserver-\d+\.json$/.test(name));
  const port = file && /"port": (\d+),/.exec(await readFile(join(runtime, file), 'utf8'));
  return port ? Number(port[1]) : undefined;
}

/** Starts JupyterLab with taxilab's kernel, which it is given without anything being registered. */
export async function startJupyterServer(settings: ServerSettings): Promise<JupyterServer> {
  const { command, first, environment, signal } = settings;
  const home = await mkdtemp(join(tmpdir(), 'taxilab-lab-'));
  const token = randomBytes(24).toString('hex');
  const config = join(home, 'config.json');
  await writeFile(config, JSON.stringify(configOf(settings, token)), { mode: 0o600 });
  await writeFileWhole(join(home, 'labconfig', 'page_config.json'), JSON.stringify(NO_NEWS));
  await writeKernelspec(home);

  const homeFirst = (name: string) => ({ [name]: [home, process.env[name]].filter(Boolean).join(delimiter) });
  const folders = { ...homeFirst('JUPYTER_PATH'), ...homeFirst('JUPYTER_CONFIG_PATH'), JUPYTER_RUNTIME_DIR: home };
  const child = spawn(command[0], [...command.slice(1), `--config=${config}`], {
    env: { ...process.env, ...environment, ...folders },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (chunk: Buffer) => (log = (log + chunk.toString()).slice(-LOG_CHARACTERS)));
  child.on('error', (error) => (log += error.message));
  const exited = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  const stop = () => {
    child.kill('SIGTERM');
    // It can hang while it shuts its kernels down. They end by themselves once it is gone.
    setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
  };
  signal?.addEventListener('abort', stop);
  const closed = exited.then(async () => {
    signal?.removeEventListener('abort', stop);
    await rm(home, { recursive: true, force: true });
    // A kernel that outlives it would hold this open, and this process with it.
    child.stderr.destroy();
  });
  const close = () => {
    stop();
    return closed;
  };

  while (await Promise.race([exited.then(() => false), pause(100, !signal?.aborted)])) {
    const port = await portIn(home).catch(() => undefined);
    if (port !== undefined) return { url: `http://127.0.0.1:${port}/lab/tree/${first}?token=${token}`, closed, close };
  }
  await close();
  signal?.throwIfAborted();
  const lastWords = log.trim().split('\n').slice(-3).join('\n');
  throw new InputError(
    `JupyterLab did not start:\n${lastWords}`,
    'Try another --port, or check that `jupyter lab` runs.',
  );
}
