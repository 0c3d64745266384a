import assert from 'node:assert/strict';
import fc from 'fast-check';
import { finding } from '#lib/core/finding.js';
import { md } from '#lib/core/markdown.js';
import { markdownBundle } from '#lib/notebook/bundles.js';
import { bookOf } from '#lib/report/book.js';
import { type Cell, type Notebook, textOf } from '#lib/report/ipynb.js';
import { withKeyFigures } from '#lib/report/stored-notebooks.js';
import { shown } from '../support/book.js';
import { code, notebookOf, outputTexts, prose } from '../support/notebooks.js';

const said = (text: string, role: 'text' | 'finding' | 'lacking') =>
  code('show(x)', {}, [shown(markdownBundle(text, { role }))]);
const lacking = (reason = 'No zones.') => said(`*Left out.* ${reason}`, 'lacking');
const chart = (label: string, tags: string[] = []) =>
  code('chart', { label, tags }, [shown({ data: { 'image/svg+xml': '<svg/>' }, metadata: {} })]);

function offered(headline: string, interest: number, figure?: string): Cell {
  const { text, offer } = finding(md`Text of ${headline}.`, { headline, interest, figure });
  return code('conclude(x)', {}, [shown(markdownBundle(text, { role: 'finding', ...offer }))]);
}

function book(...chapters: (Cell[] | Notebook)[]) {
  const notebooks = chapters.map(
    (each, at) => [`${at + 1}_x`, Array.isArray(each) ? notebookOf(...each) : each] as const,
  );
  return bookOf({ synthetic: false, read: 1, kept: 1, services: [] }, new Map(notebooks), []);
}

/** All that is left of a chapter: its prose, code and outputs. */
function left(...cells: Cell[]): string[] {
  const kept = book(cells).notebooks.get('1_x')?.cells ?? [];
  return kept.flatMap((cell) => [textOf(cell.source).trim(), ...outputTexts(cell)]).filter(Boolean);
}

describe('the summary', () => {
  const headlines = (...chapters: Cell[][]) =>
    book(...chapters)
      .summary.opening.map(({ headline }) => headline)
      .join('');

  it('opens with the most interesting findings, two at most from a chapter', () => {
    assert.equal(
      headlines([offered('a', 0.7), offered('b', 0.9), offered('c', 0.8)], [offered('d', 0.1), offered('e', NaN)]),
      'bcd',
    );
  });

  it('has five of them, and up to seven that are worth it', () => {
    const interests = fc.array(fc.array(fc.integer({ min: 0, max: 10 }), { maxLength: 4 }), { maxLength: 7 });
    const property = fc.property(interests, (chapters) => {
      const best = chapters.flatMap((tenths) => [...tenths].sort((a, b) => b - a).slice(0, 2)).sort((a, b) => b - a);
      const expected = best.filter((tenths, at) => (at < 5 ? tenths > 0 : at < 7 && tenths >= 5));
      const cells = chapters.map((each) => each.map((tenths) => offered(`${tenths} `, tenths / 10)));
      assert.equal(headlines(...cells).trim(), expected.join(' '));
    });
    fc.assert(property, { seed: 14 });
  });

  it('shows a figure once, and none that was left out', () => {
    const cells = [chart('fig-a'), offered('a', 1, 'fig-a'), offered('b', 1, 'fig-a')];
    const { opening } = book(cells, [code('map', { label: 'fig-b' }), offered('c', 1, 'fig-b')]).summary;
    assert.deepEqual(
      opening.map(({ figure }) => figure?.number),
      ['1.1', undefined, undefined],
    );
  });

  it("then gives each chapter's first plain conclusion, or why it has none", () => {
    const first = [chart('fig-a', ['summary']), offered('a', 1), said('One.', 'finding'), said('Two.', 'finding')];
    assert.deepEqual(
      book(first, [lacking()]).summary.digests.map(({ line, more, figures }) => [line, more, figures]),
      [
        ['One.', [], []],
        ['*Left out.* No zones.', [], []],
      ],
    );
  });

  it('keeps every conclusion and tagged chart of notebooks that offer no findings', () => {
    const [digest] = book([chart('fig-a', ['summary']), said('One.', 'finding'), said('Two.', 'finding')]).summary
      .digests;
    assert.deepEqual([digest.line, digest.more, digest.figures.length], ['One.', ['Two.'], 1]);
  });

  it('letters an appendix, puts it last, numbers the chapters past it, and takes nothing from it', () => {
    const timings = notebookOf(chart('fig-a'), offered('a', 1), said('Slow.', 'finding'));
    const appendix = withKeyFigures({ ...timings, metadata: { taxilab: { appendix: true } } }, {});
    const { chapters, summary } = book([], appendix, [], []);
    assert.deepEqual(
      chapters.map(({ name, number }) => `${name} ${number}`),
      ['1_x 1', '3_x 2', '4_x 3', '2_x A'],
    );
    assert.deepEqual([summary.opening, summary.digests[3].line], [[], undefined]);
    // Quarto's project lists the appendix last.
    const { overview, notebooks } = book([], appendix, [], []);
    const listed = new Map([...notebooks].sort(([a], [b]) => Number(a === '2_x') - Number(b === '2_x')));
    assert.deepEqual(
      bookOf(overview, listed, []).chapters.map(({ number }) => number),
      ['1', '2', '3', 'A'],
    );
  });
});

describe('sections without data', () => {
  const opening = [prose('# Title'), said('Shown.', 'text')];
  const rest = (...cells: Cell[]) => left(...opening, ...cells).slice(3);

  it('go with their prose and code, but for one line', () => {
    const cells = [
      prose('Ends here.\n\n## Map {#sec-map}\n\nZones.'),
      code('const k = 4;'),
      lacking(),
      prose('### Flows'),
      lacking('None.'),
    ];
    assert.deepEqual(rest(...cells, prose('## Next\n\nProse.')), [
      'Ends here.',
      '*Left out:* “Map”. No zones.',
      '## Next\n\nProse.',
    ]);
  });

  it('go without a word when they were passed over, or their reason was given', () => {
    const passedOver = [
      code('await show(map);'),
      code('const a = 1;\nflows;'),
      code('const b = 2;', { label: 'fig-b' }),
      lacking(),
    ];
    const watched = said('*Passed over:* there is no data for map.', 'lacking');
    const sections = [...passedOver, watched].flatMap((cell) => [prose('## More'), cell]);
    assert.deepEqual(rest(prose('## Map'), lacking(), ...sections), ['*Left out:* “Map”. No zones.']);
  });

  it('are not those that show something, or never meant to', () => {
    const some = [prose('## Some\n\n```sh\n# no heading\n```'), said('A number.', 'text'), lacking()];
    const limits = [prose('## Limits'), code('await keyFigures({\n  a,\n});')];
    assert.equal(rest(...some, ...limits).length, 7);
    assert.deepEqual(left(prose('# Not run'), code('show(x)')), ['# Not run', 'show(x)']);
  });

  it('leave a chapter that has nothing its title and one reason', () => {
    assert.deepEqual(left(prose('# Tips\n\nWho tips?\n\n## Card'), lacking(), prose('## Cash'), lacking('Other.')), [
      '# Tips',
      '*Left out.* No zones.',
    ]);
  });
});

describe('references to what is not in the report', () => {
  const mended = (text: string) => left(prose(text), chart('fig-here'), code('map', { label: 'fig-gone' }))[0];
  const cases = [
    ['Fares vary (see @fig-gone), as ever (@fig-here).', 'Fares vary, as ever (@fig-here).'],
    ['It is 3.5. @fig-gone, after Lee et al. (2017),\nshows it. The end.', 'It is 3.5.  The end.'],
    ['## Where\n@fig-gone has `a. b`. So.\n\nMore.', '## Where\n So.\n\nMore.'],
    ['Two:\n\n- One.\n- In @fig-gone.\n- Three', 'Two:\n\n- One.\n- Three'],
    ['**Why?** @fig-gone says.', '**Why?**'],
    ['Write `@fig-gone`, me@fig-gone.org or \\@fig-gone.', 'Write `@fig-gone`, me@fig-gone.org or \\@fig-gone.'],
    ['See @tbl-typo.', 'See a table that is not in this report.'],
    ['[Here](1_x.ipynb) and [tips](07_tips.ipynb#a).', '[Here](1_x.ipynb) and tips.'],
  ];
  for (const [text, expected] of cases) {
    it(`are mended in ${JSON.stringify(text)}`, () => {
      assert.equal(mended(text), expected);
    });
  }
});

describe('an optional notebook', () => {
  const optional = (...cells: Cell[]) => ({ ...notebookOf(...cells), metadata: { taxilab: { optional: true } } });
  const [first, idle] = [[prose('# Fares'), said('Dear.', 'text')], optional(prose('# Events'), lacking())];

  it('has no chapter if it had nothing to show, unless it is the only one', () => {
    assert.deepEqual(
      [book(first, idle), book(idle)].map(({ chapters }) => chapters.map(({ title }) => title)),
      [['Fares'], ['Events']],
    );
  });

  it('drops a section without a word', () => {
    const { chapters } = book(
      optional(prose('# Events\n\n## One'), said('Faster.', 'text'), prose('## Two'), lacking()),
    );
    assert.doesNotMatch(JSON.stringify(chapters), /Two|Left out/);
    assert.match(JSON.stringify(chapters), /Faster/);
  });
});
