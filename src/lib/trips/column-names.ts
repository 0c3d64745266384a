// What the words of a column's name say about its values.
import { capital } from '../core/format.js';

/** How numbers are written. `plain` is for years, codes and IDs, which take no comma; `percent` takes shares of 1. */
export type NumberFormat = 'count' | 'money' | 'percent' | 'decimal' | 'plain';

export interface Reading {
  label: string;
  /** `$`, `miles`, or empty. */
  unit: string;
  format: NumberFormat;
}

/** The words that end a name, by the unit and format that they imply. */
const ENDINGS: [words: string, unit: string, format: NumberFormat][] = [
  ['fare fares tip tips toll tolls total fee fees surcharge tax pay price cost bill revenue earnings', '$', 'money'],
  ['dollars usd', '$', 'money'],
  ['mph speed', 'mph', 'decimal'],
  ['miles distance', 'miles', 'decimal'],
  ['km', 'km', 'decimal'],
  ['minutes mins duration', 'minutes', 'decimal'],
  ['seconds', 'seconds', 'decimal'],
  ['pct percent', '%', 'decimal'],
  ['share rate fraction proportion chance probability', '', 'percent'],
  ['trips count n rows rides pickups dropoffs', '', 'count'],
  ['id code year zip seed hash', '', 'plain'],
];

const STATISTIC = /^(mean|median|min|max|sum|sd|std|stddev|low|high|[pq]?\d+)$/;

/** Words that make a quantity into another, with another unit. */
const TRANSFORM = /^(log|ln|log10|sqrt|corr|var|variance|z|rank|is|has|no|not|any|zero)$/;

const SPELLINGS = new Map(
  Object.entries({ avg: 'mean', id: 'ID', jfk: 'JFK', mta: 'MTA', cbd: 'CBD', rmse: 'RMSE', mae: 'MAE', r2: 'R²' }),
);

/** A name that is only a unit stands for what the unit measures. */
const MEASURED = new Map(Object.entries({ mph: 'speed', miles: 'distance', km: 'distance' }));

function wordsOf(name: string): string[] {
  const words = name
    .replace(/^count(_star\(\)|\([*1]\))$/i, 'count')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/\b(duration|time|wait)_min\b/, '$1_minutes')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return (words ?? []).map((word) => (word === 'avg' ? 'mean' : word));
}

/** A label, a unit and a format from a name such as `mean_fare`, `tipShare`, `avg(tip)` or `trips_per_day`. */
export function readName(name: string): Reading {
  const words = wordsOf(name);
  const cut = words.findIndex((word, at) => at > 0 && /^(per|of|by|to|in|on|at|from|with)$/.test(word));
  const subject = (cut < 0 ? words : words.slice(0, cut)).filter((word) => !STATISTIC.test(word));
  const isCount = /^(n|num|count)$/.test(words[0]);
  const last = isCount ? 'count' : words.some((word) => TRANSFORM.test(word)) ? '' : (subject.at(-1) ?? '');
  const [, unit = '', format = 'decimal'] = ENDINGS.find(([endings]) => endings.split(' ').includes(last)) ?? [];
  const isRatio = words[cut] === 'per' && format !== 'money';

  // A name that someone wrote for a reader, or that is more than a name, stays as it is.
  if (!/^[a-z]\w+(\(\w*\*?\))?$/i.test(name) || /^[A-Z][A-Z\d]+$/.test(name)) {
    return { label: name, unit: '', format };
  }
  const isUnit = (word: string) => word === last && /^(mph|miles|km|minutes|mins|seconds|usd|pct)$/.test(word);
  const spoken = words.flatMap((word) => {
    if (isRatio || !isUnit(word)) return SPELLINGS.get(word) ?? word;
    return subject.length > 1 ? [] : (MEASURED.get(word) ?? word);
  });
  const label = capital(spoken.join(' ').replace(/^(is|has) /, ''));
  return { label, unit: isRatio || spoken.includes(unit) ? '' : unit, format };
}
