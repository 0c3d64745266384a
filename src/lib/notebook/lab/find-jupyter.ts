import { spawnSync } from 'node:child_process';
import { InputError } from '../../core/errors.js';
import { findProgram, findPythons } from '../../core/programs.js';

const HAS_JUPYTERLAB = 'import importlib.util, sys; sys.exit(importlib.util.find_spec("jupyterlab") is None)';

/** The command that starts JupyterLab: from the Python named, or else from the PATH. */
export function findJupyterLab(python?: string): [program: string, ...args: string[]] {
  const program = python === undefined ? findProgram('jupyter-lab') : undefined;
  if (program) return [program];
  const pythons = python === undefined ? findPythons() : [python];
  const found = pythons.find((path) => spawnSync(path, ['-c', HAS_JUPYTERLAB]).status === 0);
  if (found) return [found, '-m', 'jupyterlab'];
  throw new InputError(
    python === undefined
      ? 'JupyterLab is not installed, or not on the PATH.'
      : `${python} is no Python with JupyterLab.`,
    'Install it with `pipx install jupyterlab` or `pip install jupyterlab`, or name a Python that has it with ' +
      '--python. For VS Code, `taxilab kernel` is enough.',
  );
}
