// Other programs that taxilab starts: Quarto, Python and JupyterLab.
import { accessSync, constants, lstatSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { codeOf } from './errors.js';

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch (error) {
    // An app of the Microsoft Store is on the PATH as an alias, which Windows runs but doesn't let `stat` follow.
    return process.platform === 'win32' && codeOf(error) !== 'ENOENT' && isListed(path);
  }
}

function isListed(path: string): boolean {
  try {
    return !lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}

function findAll(name: string, path = process.env.PATH ?? ''): string[] {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = path.split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, file)).filter(canRun);
}

/** The path of a program on the PATH, if it is there. */
export function findProgram(name: string): string | undefined {
  return findAll(name).at(0);
}

/** Every Python on the PATH: on Windows the first may be a stub that only offers to install one. */
export function findPythons(path?: string): string[] {
  return [...new Set(['python3', 'python', 'py'].flatMap((name) => findAll(name, path)))];
}
