import type { Engine } from '../../engine.js';
import type { Scratch } from './client.js';
import type { Mllib } from './mllib.js';

/** The MLlib of a workspace that has one. */
export async function loadMllib(workspace: { engine: Engine; scratch: Scratch }): Promise<Mllib> {
  const [{ Mllib }, { SparkEngine }] = await Promise.all([import('./mllib.js'), import('../spark.js')]);
  const { engine } = workspace;
  if (!(engine instanceof SparkEngine)) throw new TypeError('MLlib needs the Spark engine.');
  return new Mllib(engine, (use) => workspace.scratch(use));
}
