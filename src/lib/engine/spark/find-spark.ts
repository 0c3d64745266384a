import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/errors.js';

const PRINT_FOLDER = "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";

/** The folder of an installed Spark: `SPARK_HOME`, or the pyspark of `PYSPARK_PYTHON` or of the Python on the PATH. */
export async function findSpark(environment: NodeJS.ProcessEnv = process.env): Promise<string> {
  const { SPARK_HOME: home, PYSPARK_PYTHON: python } = environment;
  if (home) {
    if (existsSync(join(home, 'bin', 'spark-submit'))) return home;
    throw new InputError(`SPARK_HOME, ${home}, has no bin/spark-submit.`, 'Correct it, or unset it to use pyspark.');
  }
  for (const candidate of python ? [python] : ['python3', 'python']) {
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
