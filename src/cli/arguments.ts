// Parsers for the values of flags. Commander names the flag and the value; these add what is wanted instead.
import { InvalidArgumentError, Option } from 'commander';

export function jsonOption(): Option {
  return new Option('--json', 'print the result as one JSON value');
}

/** A plain decimal number, such as `2.5`, `-3` or `1e6`. */
export function numberArgument(text: string): number {
  const value = Number(text);
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number, such as 2.5.');
}

/** A parser of a plain number, or of what `read` makes a number of. */
export function measureArgument(
  read: (text: string) => number | undefined,
  examples: string,
): (text: string) => number {
  return (text) => {
    try {
      return read(text) ?? numberArgument(text);
    } catch {
      throw new InvalidArgumentError(`Give a number, such as ${examples}.`);
    }
  };
}

/** A parser of whole numbers from `least` up. Thousands may be set apart, as in `38,000,000` or `38_000_000`. */
export function wholeArgument(least: number): (text: string) => number {
  return (text) => {
    const digits = /^\d{1,3}([,_]\d{3})+$/.test(text) ? text.replace(/[,_]/g, '') : text;
    const value = /^\d+(\.\d+)?(e\d+)?$/i.test(digits) ? Number(digits) : NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number of ${least} or more.`);
  };
}
