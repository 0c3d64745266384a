import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFileWhole } from '../../core/files.js';

export const KERNEL_NAME = 'taxilab';
export const KERNEL_SCRIPT = fileURLToPath(new URL('main.js', import.meta.url));

/** For this Node and this copy of taxilab. */
export const KERNELSPEC = {
  argv: [process.execPath, KERNEL_SCRIPT, '{connection_file}'],
  display_name: 'TypeScript (taxilab)',
  language: 'typescript',
};

/** Writes the kernelspec under one of Jupyter's data folders. Gives its folder. */
export async function writeKernelspec(dataFolder: string): Promise<string> {
  const folder = join(dataFolder, 'kernels', KERNEL_NAME);
  await writeFileWhole(join(folder, 'kernel.json'), `${JSON.stringify(KERNELSPEC, null, 2)}\n`);
  return folder;
}
