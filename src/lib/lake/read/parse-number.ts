import type { DecimalMark } from '../options.js';

/** Digits in groups of three, with a mark between the groups, and perhaps decimals after the other mark. */
const GROUPED: Record<DecimalMark, RegExp> = {
  point: /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  comma: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

/**
 * A number as people write it: `$1,234.50`, `1.234,50`, `1 234,5`, `(5.00)`, `−5`. Null if the text is none.
 * @param mark Settles only what the text leaves open, such as `1,234`.
 */
export function parseNumber(text: string, mark: DecimalMark): number | null {
  const bare = text
    .normalize('NFKC')
    .replace(/^\s*="(.*)"\s*$/, '$1')
    .replace(/US\$|USD|\$|^\s*'/gi, '')
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '')
    .replace(/[−–]/g, '-')
    .trim();
  const negative = /^(?:\((.*)\)|-(.*)|(.*)-)$/.exec(bare);
  let digits = (negative ? negative.slice(1).join('') : bare.replace(/^\+/, '')).trim();
  const isOpen = /^\d+[.,]\d{3}$/.test(digits);
  const grouping = (['point', 'comma'] as const).find(
    (each) => GROUPED[each].test(digits) && (!isOpen || each === mark),
  );
  if (grouping) digits = digits.replaceAll(grouping === 'point' ? ',' : '.', '');
  digits = digits.replace(',', '.');
  if (!/^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(digits) || !Number.isFinite(Number(digits))) return null;
  return negative ? -Number(digits) : Number(digits);
}
