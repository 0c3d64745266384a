import assert from 'node:assert/strict';
import fc from 'fast-check';
import { escapeMarkdown } from '#lib/core/markdown.js';
import { spanDollars, unspanDollars } from '#lib/report/dollars.js';

describe('dollars in Markdown', () => {
  it('get spans only where two share a paragraph or a table cell', () => {
    assert.equal(spanDollars('\\$1\n\n| \\$2 | \\$3 |'), '\\$1\n\n| \\$2 | \\$3 |');
    assert.equal(spanDollars('\\$1 or\n\\\\\\$2'), '<span>\\$</span>1 or\n\\\\<span>\\$</span>2');
  });

  it('come back as they were', () => {
    const text = fc.string({ unit: fc.constantFrom('$', '\\', ' | ', 'a', '<span>', '</span>') }).map(escapeMarkdown);
    fc.assert(
      fc.property(text, (markdown) => unspanDollars(spanDollars(markdown)) === markdown),
      { seed: 42 },
    );
  });
});
