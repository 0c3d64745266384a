// Runs the examples of the README and the manual, on a few synthetic trips under the names that they use.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { notebookText } from '#lib/report/ipynb.js';
import { buildProgram } from '../../dist/cli/program.js';
import manifest from '../../package.json' with { type: 'json' };
import { taxilab } from '../support/cli.js';
import { blocksOf, functionsNamedIn, PAGES, programsOf, textOfPage } from '../support/docs.js';
import { LIGHTGBM_TEXT } from '../support/model-files.js';
import { notebookOf } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import { smallSample } from '../support/small-sample.js';

/** These need a network, a server or the user's home. Suites of their own run them; here their flags are checked. */
const NOT_RUN = /^(download|lab|kernel)\b|--engine spark|--lake/;

/** The arguments of each line that runs taxilab. */
function commandsOf(page: string): string[][] {
  const lines = blocksOf(page, 'sh').flatMap((block) => block.replaceAll('\\\n', ' ').split('\n'));
  return lines.flatMap((line) => {
    const plain = line.replace(/\s+# .*/, '').replace(/^npm start -- /, 'taxilab report ');
    const words = /^(?:\w+=\S+ +)*(?:npx )?taxilab (.*)/.exec(plain)?.[1].match(/"[^"]*"|'[^']*'|\S+/g);
    return words ? [words.map((word) => word.replace(/^(["'])(.*)\1$/, '$2'))] : [];
  });
}

function checkFlags(args: string[]): void {
  const program = buildProgram();
  for (const command of program.commands) command.action(() => undefined);
  program.parse(args, { from: 'user' });
}

describe("the docs' examples", () => {
  const done = new Set<string>();
  let cwd: string;

  async function run(...args: string[]): Promise<void> {
    const line = args.join(' ');
    if (done.has(line)) return;
    done.add(line);
    const oneChapter = args[0] === 'report' ? ['--only', '01', '--renderer', 'embedded'] : [];
    const { code, stdout, stderr } = await taxilab([...args, ...oneChapter], { cwd });
    assert.equal(code, 0, `taxilab ${line}\n${stderr}`);
    assert.notEqual(stdout, '', line);
  }

  before(async () => {
    cwd = scratchFolder();
    const trips = join(cwd, 'trips');
    cpSync(await smallSample(), trips, { recursive: true });
    const lookup = join(trips, 'taxi_zone_lookup.csv');
    writeFileSync(lookup, readFileSync(lookup, 'utf8').replace(/^74,.*/m, '74,Manhattan,East Harlem North,'));
    for (const name of ['my-trips', 'zones', 'my-zones']) cpSync(trips, join(cwd, name), { recursive: true });
    cpSync(join(trips, 'green_tripdata_2023-01.parquet'), join(cwd, 'new-trips.parquet'));
    writeFileSync(join(cwd, 'events.csv'), 'day,event\n2023-07-04,Independence Day\n');
    const totals = 'Month/Year,License Class,Trips Per Day,Farebox Per Day\n2023-01,Green,7,140\n';
    writeFileSync(join(cwd, 'data_reports_monthly.csv'), totals);
    writeFileSync(join(cwd, 'model.txt'), LIGHTGBM_TEXT);
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules', 'taxilab'), 'junction');
    // A whole report would have saved these.
    await run('train', '--data', 'trips/');
    await run('train', '--pre-trip');
  });

  it('are found', () => {
    assert.ok(PAGES.flatMap(commandsOf).length > 20 && PAGES.flatMap(programsOf).length > 3);
  });

  for (const page of PAGES.filter((name) => commandsOf(name).length + programsOf(name).length > 0)) {
    it(`run, in ${page}`, async () => {
      for (const args of commandsOf(page)) {
        if (NOT_RUN.test(args.join(' '))) checkFlags(args);
        else await run(...args);
      }
      for (const program of programsOf(page)) {
        writeFileSync(join(cwd, 'example.mjs'), transformSync(program, { loader: 'ts' }).code);
        const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd });
        assert.doesNotMatch(stdout, /NaN|undefined/);
      }
    });
  }

  it('run, in a cell that names its own data', async () => {
    mkdirSync(join(cwd, 'cells'));
    const cells = notebookOf(
      "import { conclude, md, openTrips } from 'taxilab/notebook';",
      ...blocksOf('docs/workbench.md', 'ts').filter((code) => code.includes('../trips/')),
    );
    writeFileSync(join(cwd, 'cells', '01_example.ipynb'), notebookText(cells));
    await run('report', '--notebooks', 'cells');
    assert.match(readFileSync(join(cwd, 'out', 'report', 'index.html'), 'utf8'), /There are [\d,]+ trips/);
  });
});

describe("the docs' code", () => {
  it('is whole programs in docs/methods, so that all of it runs', () => {
    for (const page of PAGES.filter((name) => name.startsWith('docs/methods/'))) {
      assert.deepEqual(programsOf(page), blocksOf(page, 'ts'), page);
      assert.doesNotMatch(textOfPage(page), /^```(?!ts$|sh$)\w/m, page);
    }
  });

  it('names only functions that can be imported', async () => {
    const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith('.json'));
    const specifiers = [...entries.map((entry) => entry.replace('.', manifest.name)), '#lib/notebook/index.js'];
    const modules = await Promise.all(specifiers.map((specifier) => import(specifier) as Promise<object>));
    const known = new Set([...modules.flatMap((each) => Object.keys(each)), ...Object.getOwnPropertyNames(globalThis)]);
    const missing = PAGES.flatMap((page) =>
      functionsNamedIn(page).flatMap((name) => (known.has(name) ? [] : `${page}: ${name}`)),
    );
    assert.deepEqual(missing, []);
    assert.ok(functionsNamedIn('docs/methods/trees.md').includes('fitForest'));
  });
});

describe("the docs' links", () => {
  const anchorsOf = (page: string) =>
    (textOfPage(page).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('lead to files and headings that exist', () => {
    for (const page of PAGES) {
      for (const [link, file, anchor] of textOfPage(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = file === '' ? page : posix.join(posix.dirname(page), file);
        assert.ok(
          existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
          `${page}: ${link}`,
        );
      }
    }
  });
});
