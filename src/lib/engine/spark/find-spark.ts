import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/errors.js';
import { findPythons } from '../../core/programs.js';

const PRINT_FOLDER = "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";

/** The folder of an installed Spark: `SPARK_HOME`, or the pyspark of `PYSPARK_PYTHON` or of the Python on the PATH. */
export async function findSpark(environment: NodeJS.ProcessEnv = process.env): Promise<string> {
  const { SPARK_HOME: home, PYSPARK_PYTHON: python } = environment;
  if (home) {
    if (existsSync(join(home, 'bin', 'spark-submit'))) return home;
    throw new InputError(`SPARK_HOME, ${home}, has no bin/spark-submit.`, 'Correct it, or unset it to use pyspark.');
  }
  for (const candidate of python ? [python] : findPythons(environment.PATH)) {
    // The first entry of the path is the current folder, where a `pyspark` would not be the package.
    const found = await promisify(execFile)(candidate, ['-c', `import sys; del sys.path[0]; ${PRINT_FOLDER}`], {
      env: environment,
    }).catch(() => undefined);
    if (found) return found.stdout.trim();
  }
  throw new InputError(
    'SPARK_REMOTE names no Spark server, and no pyspark is installed to start one from.',
    'Set SPARK_REMOTE to sc://host:15002, or install Java 17 and run `pip install pyspark==4.3.0`.',
  );
}

/** On Windows, Spark starts without Hadoop's helpers, and then fails obscurely at the first file that it lists or writes. */
export function requireWinutils(
  { HADOOP_HOME: home, PATH = '' }: NodeJS.ProcessEnv,
  platform = process.platform,
): void {
  if (platform !== 'win32') return;
  const hasLibrary = [...PATH.split(delimiter), join(process.env.SystemRoot ?? '', 'System32')].some((folder) =>
    existsSync(join(folder, 'hadoop.dll')),
  );
  const hasProgram = home !== undefined && existsSync(join(home, 'bin', 'winutils.exe'));
  if (hasProgram && hasLibrary) return;
  throw new InputError(
    `A local Spark on Windows needs ${hasProgram ? 'hadoop.dll on the PATH' : 'winutils.exe in %HADOOP_HOME%\\bin'}.`,
    'Put Hadoop’s winutils.exe and hadoop.dll in %HADOOP_HOME%\\bin and that folder on the PATH; or use WSL, or SPARK_REMOTE.',
  );
}
