// Gets taxilab in each way that a user can. It needs the npm registry, so `npm test` leaves it to `npm run test:install`.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { ReportResult } from '#lib/notebook/write-report.js';
import { notebookText, readNotebook } from '#lib/report/ipynb.js';
import manifest from '../../package.json' with { type: 'json' };
import { PAGES, programsOf } from '../support/docs.js';
import { needPython } from '../support/needs.js';
import { NOTEBOOK_NAMES, notebookFolder, notebookOf, outputTexts } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import { assertAnswered, assertPrinted, QUESTION, writeEvents } from '../support/question.js';
import { smallSample } from '../support/small-sample.js';

/** Each line would compile if an entry's types were lost, and the comment above it would then be an error. */
const MISUSE = `
  import { openWorkspace } from 'taxilab';
  import { kMeans } from 'taxilab/ml';
  import { DataFrame } from 'taxilab/danfo';
  import { openTrips } from 'taxilab/notebook';
  import { rowByRow } from 'taxilab/shap-ts';
  export async function neverCalled() {
    // @ts-expect-error
    (await openWorkspace()).intake.kept.length;
    // @ts-expect-error
    await kMeans({ rows: 0, columns: [] }, { k: 'four' });
    // @ts-expect-error
    rowByRow(String);
    // @ts-expect-error
    (await openTrips()).where(4);
    // @ts-expect-error
    (await (await openTrips()).sql('')).groupby('a').nothing();
    // @ts-expect-error
    new DataFrame([]).shape.nothing();
  }`;

describe('getting taxilab', function () {
  this.timeout(15 * 60_000);

  /** Stands in for the host of libtensorflow, as a firewall would. */
  const firewall = createServer((socket) => socket.destroy());
  let env: NodeJS.ProcessEnv;
  let reportFlags: string[];
  let clone: string;
  let firstStart: ReturnType<typeof run>;
  let fromGit: Promise<string>;

  const run = (cwd: string, program: string, ...args: string[]) =>
    promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });
  const npm = (cwd: string, ...args: string[]) =>
    run(cwd, process.execPath, env.npm_execpath ?? assert.fail('Run this as `npm run test:install`.'), ...args);

  async function installed(...packages: string[]): Promise<string> {
    const app = join(scratchFolder(), 'my app');
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    await npm(app, 'install', ...packages);
    return app;
  }

  /** Runs the installed command, and gives the chapters that it wrote. */
  async function report(app: string, ...flags: string[]): Promise<string[]> {
    const { stdout } = await npm(app, 'exec', '--offline', '--no', '--', 'taxilab', 'report', ...reportFlags, ...flags);
    const result = JSON.parse(stdout) as ReportResult;
    assert.match(readFileSync(result.report, 'utf8'), /What was found in/);
    return Object.keys(result.keyFigures);
  }

  before(async () => {
    await once(firewall.listen(0, '127.0.0.1'), 'listening');
    const storage = `http://127.0.0.1:${(firewall.address() as AddressInfo).port}/`;
    env = { ...process.env, TFJS_NODE_CDN_STORAGE: storage, npm_config_prefer_offline: 'true' };
    reportFlags = ['--data', await smallSample(), '--renderer', 'embedded', '--json'];

    const repository = scratchFolder();
    const git = (...args: string[]) => run(ROOT, 'git', '--git-dir', repository, '--work-tree', ROOT, ...args);
    await run(repository, 'git', 'init', '--bare');
    await git('add', '--all');
    await git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '-m', 'Test');
    clone = scratchFolder();
    await run(clone, 'git', 'clone', repository, '.');

    // The two builds take most of the time, and one core each.
    firstStart = npm(clone, 'start', '--', ...reportFlags, '--only', '01');
    fromGit = installed(`git+${pathToFileURL(repository).href}`);
    for (const started of [firstStart, fromGit]) started.catch(() => undefined);
  });

  after(async () => {
    await Promise.allSettled([firstStart, fromGit]);
    firewall.close();
  });

  describe('as a fresh clone', () => {
    it('`npm start` installs, builds once and reports, though native TensorFlow is out of reach', async () => {
      const { stderr } = await firstStart;
      assert.equal(stderr.match(/^Building library/gm)?.length, 1, stderr);
      assert.ok(existsSync(join(clone, 'out', 'report', '01_bronze.html')));
      assert.ok(!existsSync(join(clone, 'node_modules', 'tfjs-node-native')));
    });

    it('`npm test` then neither installs nor builds, and git sees no change', async () => {
      const { stdout, stderr } = await npm(clone, 'test', '--', '--ignore', 'test/**/!(surface).test.ts');
      assert.match(stdout, /\d+ passing/);
      assert.doesNotMatch(stderr, /^(Installing|Building)/m);
      assert.equal((await run(clone, 'git', 'status', '--porcelain')).stdout, '');
    });
  });

  describe('from `npm pack`', () => {
    let app: string;

    before(async () => {
      await firstStart;
      await npm(clone, 'pack');
      const packed = join(clone, `${manifest.name}-${manifest.version}.tgz`);
      app = await installed('--ignore-scripts', packed, `@types/node@${manifest.devDependencies['@types/node']}`);
    });

    it('writes the whole report, with no install script', async () => {
      assert.deepEqual(await report(app), NOTEBOOK_NAMES);
    });

    it("answers a question of one's own as a script", async () => {
      await npm(app, 'exec', '--offline', '--no', '--', 'taxilab', 'ingest', '--data', await smallSample());
      writeEvents(app);
      writeFileSync(join(app, 'question.js'), QUESTION.join('\n'));
      assertPrinted((await run(app, process.execPath, 'question.js')).stdout);
    });

    for (const place of ['inside', 'outside']) {
      it(`answers it in cells, with types, in a folder ${place} the project`, async () => {
        const folder = place === 'inside' ? join(app, 'mine') : notebookFolder({});
        const others = `import * as aq from 'arquero';
          import * as dfd from 'danfojs-node';
          const frame = new dfd.DataFrame(fares.objects()), hours = aq.from(fares.objects()).semijoin(fares);
          // @ts-expect-error
          const wrong = () => frame.shape.nothing();`;
        const cells = notebookOf(...QUESTION, others, 'frame.shape[0] === hours.numRows()');
        mkdirSync(folder, { recursive: true });
        writeEvents(folder);
        writeFileSync(join(folder, '01_mine.ipynb'), notebookText(cells));
        await report(app, '--notebooks', folder);
        const executed = await readNotebook(join(app, 'out', 'notebooks', '01_mine.ipynb'));
        assertAnswered(executed);
        assert.deepEqual(executed.cells.slice(-1).map(outputTexts), [['true\n']]);
      });
    }

    it("has types under which the docs' programs compile strictly, and misuse does not", async () => {
      const programs = [MISUSE, QUESTION.join('\n'), ...PAGES.flatMap(programsOf)];
      for (const [at, code] of programs.entries()) writeFileSync(join(app, `program-${at}.ts`), code);
      const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', lib: ['es2022'], types: ['node'] };
      writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.ts'] }));
      const tsc = join(ROOT, 'node_modules', 'typescript-native', 'bin', 'tsc');
      await run(app, process.execPath, tsc).catch((error: unknown) =>
        assert.fail((error as { stdout: string }).stdout),
      );
      await run(app, process.execPath, 'program-0.js');
    });
  });

  describe('from a git URL', () => {
    it('writes a report', async () => {
      assert.deepEqual(await report(await fromGit, '--only', '01'), ['01_bronze']);
    });

    it("copies the notebooks for `lab`, and `report` runs the user's edit of one", async function () {
      const python = needPython(this, 'jupyterlab');
      const app = await fromGit;
      const home = scratchFolder();
      const cli = join(app, 'node_modules', 'taxilab', manifest.bin.taxilab);
      const lab = spawn(process.execPath, [cli, 'lab', '--python', python, '--no-browser', '--json'], {
        cwd: app,
        env: { ...env, JUPYTER_CONFIG_DIR: home, JUPYTER_DATA_DIR: home },
      });
      lab.stdout.once('data', () => lab.kill('SIGINT'));
      assert.deepEqual(await once(lab, 'exit'), [0, null]);
      assert.deepEqual(
        readdirSync(join(app, 'notebooks')).sort(),
        [...NOTEBOOK_NAMES, 'tour'].map((name) => `${name}.ipynb`),
      );

      const copy = join(app, 'notebooks', '03_clustering.ipynb');
      writeFileSync(copy, readFileSync(copy, 'utf8').replace('const k = 4;', 'const k = 3;'));
      await report(app, '--notebooks', 'notebooks', '--only', '03');
      assert.match(readFileSync(join(app, 'out', 'report', '03_clustering.html'), 'utf8'), /coloured by 3 personas/);
    });
  });
});
