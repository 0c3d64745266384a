// danfojs-node installs only with this project's overrides, which don't apply once taxilab is someone's dependency.
// So it is a development dependency, and dist/ gets a bundle of it, with its declarations.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { bundle } from '../bundle.js';

const SOURCE = 'node_modules/danfojs-node/dist';
const TARGET = 'dist/lib/danfo';
const FRAMES = `export { default as DataFrame } from './danfojs-base/core/frame';
export { default as Series } from './danfojs-base/core/series';
export { default as concat } from './danfojs-base/transformers/concat';
export { default as merge } from './danfojs-base/transformers/merge';
`;

/** @type {import('esbuild').Plugin} */
const SHARED_TENSORFLOW = {
  name: 'tensorflow',
  setup(build) {
    build.onResolve({ filter: /^@tensorflow\// }, () => ({ path: '../../bundled/tensorflow.cjs', external: true }));
  },
};

export const inputs = ['scripts/bundle.js'];

export async function run() {
  rmSync(TARGET, { recursive: true, force: true });
  await bundle(join(TARGET, 'licences.txt'), {
    stdin: { contents: "export { concat, DataFrame, merge, Series } from 'danfojs-node';", resolveDir: '.' },
    outfile: join(TARGET, 'index.js'),
    external: ['plotly.js-dist-min'],
    plugins: [SHARED_TENSORFLOW],
  });
  writeFileSync(join(TARGET, 'package.json'), '{ "type": "commonjs" }\n');
  writeFileSync(join(TARGET, 'index.d.ts'), FRAMES);
  for (const file of globSync('danfojs-base/**/*.d.ts', { cwd: SOURCE, ignore: '**/io/**' })) {
    mkdirSync(dirname(join(TARGET, file)), { recursive: true });
    writeFileSync(join(TARGET, file), withoutOtherPackages(readFileSync(join(SOURCE, file), 'utf8')));
  }
}

/**
 * Danfo's options for plots and files name types of packages that an installed taxilab lacks. These become `object`.
 * @param {string} declarations
 */
function withoutOtherPackages(declarations) {
  return declarations.replace(/^import \{(.+)\} from ['"][^.].*$/gm, (_line, /** @type {string} */ names) =>
    names.replace(/\s*(\w+)\s*,?/g, 'type $1 = object;\n'),
  );
}
