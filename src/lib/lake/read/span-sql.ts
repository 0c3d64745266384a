// Lengths of time and times of day as text. The patterns mean the same to JavaScript and to every engine.

import type { FileAccess } from './file-access.js';

/** `00:10:00`, with any days before it as pandas, Python, .NET and Spark write them. */
const COLONS =
  "^(?:interval ')?(?:(-?\\d+)(?: days?,? \\+?|[ .]))?(-?)(\\d+):(\\d\\d):(\\d\\d(?:\\.\\d+)?)(?:' day to second)?$";

const amount = (unit: string) => `(?:(\\d+(?:\\.\\d+)?) ?${unit})?`;

/** `10 min`, `1h 5m 30s`, `PT10M`, and R's `600s (~10 minutes)`. */
const WORDS = `^p?${amount('d(?:ays?)?')}[t, ]*${amount('h(?:ours?|rs?)?')}[, ]*${amount('m(?:in(?:ute)?s?)?')}[, ]*${amount('s(?:ec(?:ond)?s?)?')}(?: \\(.*\\))?$`;

/** `10:30` may be minutes or hours, so it is 10.5 in the unit of its column. */
const SIXTIETHS = '^(\\d+):([0-5]\\d)$';

/** A time of day. Spreadsheets and pandas put a day of their own before one. */
export const CLOCK =
  '^(?:0 days |(?:1899-12-3[01]|1900-01-01|1970-01-01)[ t])?([01]?\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d)(?:\\.\\d+)?)?[^0-9a-z]?(?:([ap])\\.?m\\.?)?$';

const [IS_COLONS, IS_WORDS, IS_SIXTIETHS, IS_CLOCK] = [COLONS, WORDS, SIXTIETHS, CLOCK].map(
  (each) => new RegExp(each, 'i'),
);

export const isSpan = (text: string) =>
  /\d/.test(text) && [IS_COLONS, IS_WORDS, IS_SIXTIETHS].some((each) => each.test(text));

export function sixtieths(text: string): number | null {
  const parts = IS_SIXTIETHS.exec(text);
  return parts && Number(parts[1]) + Number(parts[2]) / 60;
}

/** Whole minutes since midnight. */
export function clockMinutes(text: string): number | null {
  const [, hours, minutes, , half = ''] = IS_CLOCK.exec(text) ?? [];
  return 60 * (half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)) + Number(minutes);
}

/** SQL over a cell in lower case. Each is null if the cell has another form. */
export function spanSql({ engine: { dialect }, sql }: FileAccess, word: string) {
  const text = (pattern: string, group: number) => `regexp_extract(${word}, ${dialect.text(pattern)}, ${group})`;
  const sum = (pattern: string, weights: Record<number, number>) =>
    `(${Object.entries(weights)
      .map(([group, weight]) => `${weight} * coalesce(try_cast(${text(pattern, Number(group))} AS DOUBLE), 0)`)
      .join(' + ')})`;
  const sign = `CASE ${text(COLONS, 2)} WHEN '-' THEN -1 ELSE 1 END`;
  const hours = sum(CLOCK, { 1: 1 });
  return {
    minutes: `CASE WHEN ${sql.matches(word, COLONS)} THEN ${sum(COLONS, { 1: 86400 })} + ${sign} * ${sum(COLONS, { 3: 3600, 4: 60, 5: 1 })}
      WHEN ${sql.matches(word, WORDS)} AND ${sql.matches(word, '\\d')} THEN ${sum(WORDS, { 1: 86400, 2: 3600, 3: 60, 4: 1 })} END / 60`,
    sixtieths: `CASE WHEN ${sql.matches(word, SIXTIETHS)} THEN ${sum(SIXTIETHS, { 1: 60, 2: 1 })} / 60 END`,
    clockSeconds: `CASE WHEN ${sql.matches(word, CLOCK)} THEN CAST(${sum(CLOCK, { 2: 60, 3: 1 })} + 3600 *
      CASE ${text(CLOCK, 4)} WHEN 'a' THEN ${hours} % 12 WHEN 'p' THEN ${hours} % 12 + 12 ELSE ${hours} END AS INTEGER) END`,
  };
}
