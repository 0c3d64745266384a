// What a cell can say, and what becomes of it. One kernel, in a folder far from taxilab, runs them all in order.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFileWhole } from '#lib/core/files.js';
import { NotebookRun } from '#lib/notebook/runner/notebook-run.js';
import { type Bundle, type Cell, readNotebook } from '#lib/report/ipynb.js';
import { roleOf } from '#lib/report/roles.js';
import { needPython } from '../../support/needs.js';
import { CHART, notebookFolder, notebookOf, outputTexts } from '../../support/notebooks.js';
import { ROOT } from '../../support/paths.js';

const NO_TIPS = '*Left out.* No tips. Add some.';

/** By what is tested: cells, each with the outputs that it must have. */
const CASES: Record<string, [code: string, ...outputs: string[]][]> = {
  'imports taxilab by name, with its types, as the same copy as `../dist`': [
    [
      `import { LacksData } from 'taxilab';
      import { md, show } from 'taxilab/notebook';
      import { kMeans } from 'taxilab/ml';
      import { treeShap } from 'taxilab/shap-ts';
      import * as eda from 'taxilab/chapters/eda';
      import * as errors from '../dist/lib/core/errors.js';
      import { defineChart } from '../dist/lib/charts/define-chart.js';`,
    ],
    [
      `// @ts-expect-error
      const wrong = () => kMeans({ rows: 0, columns: [] }, { k: 'four' });
      console.log(errors.LacksData === LacksData, typeof treeShap, typeof eda.rulesTable);`,
      'true function function\n',
    ],
  ],
  'imports Danfo and Arquero, and carries their types to the next cell': [
    [
      `import { DataFrame } from 'taxilab/danfo';
      import * as dfd from 'danfojs-node';
      import * as aq from 'arquero';
      const frame = new dfd.DataFrame({ fare: [3, 5] });
      const fares = aq.table({ zone: [1, 1], fare: [3, 5] });`,
    ],
    ["const grouped = fares.groupby('zone'), groups = grouped.groups(), parts = frame.groupby(['fare']);"],
    [
      `// @ts-expect-error
      const wrong = () => grouped.nothing();
      console.log(frame instanceof DataFrame, frame.column('fare').sum(), groups.size, parts.ngroups);`,
      'true 8 1 2\n',
    ],
  ],
  "carries a value whose type is another package's, or is not exported": [
    [
      `import { made } from './dist/lib/made.js';
      const hidden = made();
      const joined = async () => aq.from([]).semijoin(await (await (await import('taxilab')).openWorkspace()).sql(''));
      const frameOf = async () => (await import('taxilab/chapters/eda')).sampleFrame;`,
    ],
    ['console.log(hidden.size);', '2\n'],
  ],
  "imports taxilab from a file beside the notebook, and unpacks an earlier cell's object": [
    ["import { bold } from './helper'; const fence = { low: 1, high: 9 };"],
    ['const { low: least, high } = fence; bold(`${least} to ${high}`);', '**1 to 9**'],
  ],
  'waits, however that is written': [
    ['const three = await (async () => 3)(); console.log(three);', '3\n'],
    [
      "const drawn = await (async () => (await import('taxilab/notebook')).plot([{ x: 1 }], { mark: 'bar', x: 'x' }))();",
    ],
    ['const waited = await (async () => fares.groups())(), note = await (async () => md`a`)();'],
    ['for await (const each of [Promise.resolve(4)]) console.log(each);', '4\n'],
  ],
  'shows its last value, or prints it': [
    [CHART, 'Two fares rise.'],
    ['Promise.resolve(md`later`) // a comment', 'later'],
    ['Promise.resolve(undefined);'],
    ['6 * 7', '42\n'],
    ['new Map([[1, 2]])', 'Map(1) { 1 => 2 }\n'],
  ],
  'says once what the data lacks, and passes over what depends on it': [
    ["const lack = async (what = 'tips'): Promise<number> => { throw new LacksData(`No ${what}.`, 'Add some.'); };"],
    ['const before = 1; const unknown = undefined; const tip = await lack(); const after = 2;', NO_TIPS],
    ["import { bullets } from '../dist/lib/core/markdown.js'; const twice = tip * 2; console.log('ran');"],
    ['console.log({ twice });'],
    ['const later = () => after; console.log(1);'],
    ['await lack();'],
    ['console.log(before, unknown, typeof bullets);', '1 undefined function\n'],
  ],
  'runs a cell where a lacking name is only a word, a property, a type or a local': [
    [
      "const row: { tip: typeof tip } = { tip: 1 }; console.log('tip', row.tip, [2].map((tip) => ({ tip })));",
      'tip 1 [ { tip: 2 } ]\n',
    ],
    ['console.log(row.tip);', '1\n'],
  ],
  'says a lack that nobody awaits, and says one again after a result': [
    ["lack('zones');", '*Left out.* No zones. Add some.'],
    ['md`A result.`', 'A result.'],
    ["void lack('zones'); void lack('zones');", '*Left out.* No zones. Add some.'],
  ],
  'has a name again once it is defined or assigned': [
    ['const tip = 5; let toll = await lack();', NO_TIPS],
    ['toll = 7; console.log(tip);', '5\n'],
    ['console.log(toll);', '7\n'],
    ['console.log(twice);'],
    ['let twice: number;'],
    ['console.log({ twice });', '{ twice: undefined }\n'],
  ],
};

describe('a cell', () => {
  let folder: string;
  let cells: Cell[];

  before(async () => {
    const notebook = notebookOf(...Object.values(CASES).flatMap((steps) => steps.map(([code]) => code)));
    folder = notebookFolder({ cells: notebook });
    const helper = "import { md } from 'taxilab/notebook'; export const bold = (text: string) => md`**${text}**`;";
    writeFileSync(join(folder, 'helper.ts'), helper);
    await writeFileWhole(join(folder, 'dist/lib/made.js'), 'exports.made = () => ({ size: 2 });');
    const types = 'interface Hidden { size: number }\nexport declare function made(): Hidden;\nexport {};\n';
    await writeFileWhole(join(folder, 'dist/lib/made.d.ts'), types);
    ({ cells } = (await new NotebookRun({ name: 'cells', folder, notebook }).execute()).notebook);
  });

  for (const [at, [what, steps]] of Object.entries(CASES).entries()) {
    it(what, () => {
      const first = Object.values(CASES).slice(0, at).flat().length;
      assert.deepEqual(
        cells.slice(first, first + steps.length).map(outputTexts),
        steps.map(([, ...outputs]) => outputs),
      );
    });
  }

  it('has the same outputs under `jupyter execute`', async function () {
    const python = needPython(this, 'nbclient');
    const env = { ...process.env, JUPYTER_PATH: join(ROOT, 'report', 'jupyter') };
    const file = join(folder, 'cells.ipynb');
    await promisify(execFile)(python, ['-m', 'jupyter', 'execute', '--inplace', file], { env });
    assert.deepEqual((await readNotebook(file)).cells.map(outputTexts), cells.map(outputTexts));
  });

  it('marks the line on a lack for the report', () => {
    const said = cells.find((cell) => outputTexts(cell).includes(NO_TIPS));
    assert.deepEqual(roleOf(said?.outputs?.[0] as Bundle), { role: 'lacking' });
  });
});
