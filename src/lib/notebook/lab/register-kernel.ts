import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../../core/errors.js';
import { checkedOptions, FOLDER } from '../../core/kinds.js';
import { KERNEL_NAME, writeKernelspec } from '../kernel/spec.js';
import { loadZeroMq } from '../load-zeromq.js';

export interface RegisterKernelOptions {
  /** A Python environment to register the kernel in, such as a virtualenv. By default it is for this user. */
  prefix?: string;
}

/** Where Jupyter and VS Code look for a user's kernels. */
function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return resolve(JUPYTER_DATA_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32') return APPDATA ? join(APPDATA, 'jupyter') : join(homedir(), '.jupyter', 'data');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

/** Makes the kernel "TypeScript (taxilab)" known to VS Code and to any Jupyter. It needs no Python. */
export async function registerKernel(options: RegisterKernelOptions = {}): Promise<{
  name: string;
  folder: string;
}> {
  const { prefix } = checkedOptions('registerKernel', options, { prefix: FOLDER });
  loadZeroMq();
  const dataFolder = prefix === undefined ? userDataFolder() : resolve(prefix, 'share', 'jupyter');
  try {
    return { name: KERNEL_NAME, folder: await writeKernelspec(dataFolder) };
  } catch (error) {
    const problem = `The kernel can't be registered in ${dataFolder}: ${messageOf(error)}.`;
    throw new InputError(problem, 'Name a folder that you can write to with --prefix.', { cause: error });
  }
}
