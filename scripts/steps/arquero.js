// Arquero's declarations have errors, which any program that imports taxilab would get unless it set `skipLibCheck`.
// So taxilab's declarations refer to a mended copy in dist/.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';

const SOURCE = 'node_modules/arquero/dist/types';
const TARGET = 'dist/lib/trips/arquero';

/** @type {string[]} */
export const inputs = [];

export function run() {
  rmSync(TARGET, { recursive: true, force: true });
  for (const file of globSync('**/*.d.ts', { cwd: SOURCE })) {
    mkdirSync(dirname(join(TARGET, file)), { recursive: true });
    writeFileSync(join(TARGET, file), mended(readFileSync(join(SOURCE, file), 'utf8')));
  }
  writeFileSync(join(TARGET, 'index.d.ts'), "export type { ColumnTable } from './table/ColumnTable.js';\n");
}

/**
 * A rest parameter can't be optional, and the types of Arrow tables have an error of their own. With private members,
 * the copy would refuse a table that a program made with Arquero itself.
 * @param {string} declarations
 */
function mended(declarations) {
  return declarations
    .replace(/(\.\.\.\w+)\?:/g, '$1:')
    .replace(/import\(["']@uwdata\/flechette["']\)\.\w+/g, 'any')
    .replace(/^import (?:type )?\{(.+)\} from ["']@uwdata\/flechette["'];$/gm, (_line, /** @type {string} */ names) =>
      names.replace(/\s*(\w+)\s*,?/g, 'type $1 = object;\n'),
    )
    .replace(/^ +private \w+;\n/gm, '');
}
