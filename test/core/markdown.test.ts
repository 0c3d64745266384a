import assert from 'node:assert/strict';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { table, tableToMarkdown } from '#lib/charts/table.js';
import { bullets, md, plainText } from '#lib/core/markdown.js';

const markdown = new MarkdownIt({ html: true });
const anyText = fc.string({ unit: fc.constantFrom(...Array.from('a1 \n\\`*_[](){}|$@~^#&<>!:/;-')) });
const asHtml = (text: string) => markdown.utils.escapeHtml(text.replace(/\s+/g, ' '));

describe('Markdown', () => {
  it('renders any value as itself', () => {
    const rendersAsItself = (text: string) => {
      assert.equal(markdown.renderInline(md`**a ${text} z**`.text), `<strong>a ${asHtml(text)} z</strong>`);
    };
    fc.assert(fc.property(anyText, rendersAsItself), { seed: 42 });
  });

  it('formats numbers, but not years', () => {
    assert.equal(md`${787060} ${Math.PI} ${2023} ${null}`.text, '787,060 3.14 2023 –');
  });

  it('gives any value back as plain text', () => {
    const comesBack = (text: string) => {
      assert.equal(plainText(md`**a${text}z**`), `a${text.replace(/\s+/g, ' ')}z`);
    };
    fc.assert(fc.property(anyText, comesBack), { seed: 42 });
  });

  it('nests without escaping twice, and leaves out what is absent', () => {
    assert.equal(bullets([md`*${'$5'}*`, undefined, false, md`$6`]).text, '- *\\$5*\n- \\$6');
  });

  it('keeps any text inside its table cell', () => {
    const staysInCell = (text: string) => {
      const html = markdown.render(
        tableToMarkdown(table([`a${text}z`], { Name: (name) => name, Fare: () => '$1.50' })),
      );
      const cells = [...html.matchAll(/<td style="text-align:(\w+)">(.*)<\/td>/g)].map((match) => match.slice(1));
      assert.deepEqual(cells, [
        ['left', asHtml(`a${text}z`)],
        ['right', '$1.50'],
      ]);
    };
    fc.assert(fc.property(anyText, staysInCell), { seed: 42 });
  });
});
