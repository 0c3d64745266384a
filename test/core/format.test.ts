import assert from 'node:assert/strict';
import { bytes, count, figure, listOf, money, moneyChange, percent, plural } from '#lib/core/format.js';

describe('format', () => {
  it('writes money, counts, shares and sizes', () => {
    assert.deepEqual(
      [money(1234.5), money(-0.35), moneyChange(1.2), count(787060), percent(0.1234), bytes(18_200_000), bytes(12)],
      ['$1,234.50', '−$0.35', '+$1.20', '787,060', '12.3%', '18.2 MB', '12 B'],
    );
  });

  it('gives no sign to what rounds to zero, and a dash for what is missing', () => {
    assert.deepEqual([moneyChange(-0.001), money(null), percent(NaN)], ['$0.00', '–', '–']);
  });

  it('writes any number to the digits that matter', () => {
    const numbers = [787060, Math.PI, 100, 0.0012345, -0.5, 0, 1.234e-9, 2e20, -Infinity];
    assert.equal(numbers.map(figure).join(' '), '787,060 3.14 100 0.00123 −0.5 0 1.23e−9 2e20 −∞');
  });

  it('writes lists and plurals', () => {
    assert.deepEqual([listOf(['a']), listOf(['a', 'b', 'c'])], ['a', 'a, b and c']);
    assert.deepEqual([plural(1, 'trip'), plural(2500, 'trip')], ['1 trip', '2,500 trips']);
  });
});
