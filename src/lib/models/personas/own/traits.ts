// What can be said of a trip by one of its columns: the words from which names are made.

import { clock, digitsFor, figure, inSentence, isYearLike, money, WEEKDAYS } from '../../../core/format.js';
import { describeColumn } from '../../../trips/measures.js';

/** It holds for values from `from` up to but not including `to`. If `to` is the lower, it wraps round, as a night does. */
export interface Trait {
  words: string;
  /** What the words mean exactly, where they don't say. */
  meaning?: string;
  /** These run together at the head of a name: "weekday morning airport run". */
  head?: 'days' | 'hours' | 'noun';
  from: number;
  to: number;
}

export function holds({ from, to }: Trait, value: number): boolean {
  return from < to ? value >= from && value < to : value >= from || value < to;
}

const PARTS_OF_DAY = {
  'morning rush': [6, 10],
  morning: [5, 12],
  midday: [10, 15],
  afternoon: [12, 18],
  'evening rush': [16, 20],
  evening: [17, 24],
  'late night': [22, 5],
  night: [20, 5],
  daytime: [6, 18],
  'morning and midday': [5, 15],
  'afternoon and evening': [12, 24],
  'evening and night': [17, 5],
};

export const HOUR_TRAITS = Object.entries(PARTS_OF_DAY).map(([words, [from, to]]): Trait => {
  return { words, meaning: `${clock(from)} to ${clock(to)}`, head: 'hours', from, to };
});

/** Every run of days but the whole week, the shortest first, which so wins a tie. */
export const WEEKDAY_TRAITS = [0, 1, 2, 3, 4, 5].flatMap((more) =>
  WEEKDAYS.map((first, at): Trait => {
    const last = (at + more) % 7;
    const run = more === 0 ? first : `${first} to ${WEEKDAYS[last]}`;
    const words = { 'Monday to Friday': 'weekday', 'Saturday to Sunday': 'weekend' }[run] ?? run;
    return { words, meaning: run, head: 'days', from: at + 1, to: last + 2 };
  }),
);

export function yesNoTraits(name: string): Trait[] {
  if (name === 'is_weekend') {
    return [
      { words: 'weekday', meaning: 'Monday to Friday', head: 'days', from: 0, to: 1 },
      { words: 'weekend', meaning: 'Saturday or Sunday', head: 'days', from: 1, to: 2 },
    ];
  }
  if (name === 'is_airport') {
    return [
      { words: 'no airport', meaning: 'neither to nor from an airport', from: 0, to: 1 },
      { words: 'airport run', meaning: 'to or from an airport', head: 'noun', from: 1, to: 2 },
    ];
  }
  const yes = inSentence(describeColumn(name).label);
  return [
    { words: `not ${yes}`, from: 0, to: 1 },
    { words: yes, from: 1, to: 2 },
  ];
}

/** Each level, by its place in the list, and everything but it. */
export function levelTraits(name: string, levels: readonly string[]): Trait[] {
  const { label, words, isCode } = describeColumn(name);
  const way = /^(pickup|dropoff)_(borough|zone|zone_id)$/.exec(name)?.[1];
  return levels.flatMap((level, at) => {
    const value = words?.(isCode ? Number(level) : level) ?? level;
    const say = (not: string) =>
      way ? `${not}${way === 'pickup' ? 'from' : 'to'} ${value}` : `${inSentence(label)} ${not}${value}`;
    return [
      { words: say(''), from: at, to: at + 1 },
      { words: say('not '), from: at + 1, to: at },
    ];
  });
}

const CUT_SHARES = [0.002, 0.01, 0.025, ...Array.from({ length: 19 }, (_, at) => (at + 1) / 20), 0.975, 0.99, 0.998];

/** Every range between round numbers near the quantiles of some sorted values. */
export function rangeTraits(name: string, sorted: Float32Array, spread: number): Trait[] {
  const { label, unit, format } = describeColumn(name);
  const step = 10 ** Math.floor(Math.log10(spread / 4));
  const round = (value: number) => Number((Math.floor(value / step + 1e-4) * step).toPrecision(12));
  const cuts = [...new Set(CUT_SHARES.map((share) => round(sorted[Math.floor(share * sorted.length)])))];
  const isWhole = sorted.every(Number.isInteger);
  const write = (value: number) => {
    if (format === 'money') return money(value, Number.isInteger(value) ? 0 : Math.max(2, digitsFor(step) - 2));
    return isYearLike(value) ? String(value) : figure(value);
  };
  const after = unit === '' || format === 'money' ? '' : ` ${unit}`;
  const say = (from: number, to: number) => {
    if (from === -Infinity) return `under ${write(to)}${after}`;
    if (to === Infinity) return `${write(from)}${after} or more`;
    const last = isWhole ? to - 1 : to;
    return `${write(from)}${last > from ? ` to ${write(last)}` : ''}${after}`;
  };
  return [-Infinity, ...cuts].flatMap((from) =>
    [Infinity, ...cuts]
      .filter((to) => to > from && (Number.isFinite(from) || Number.isFinite(to)))
      .map((to) => ({ words: `${inSentence(label)} ${say(from, to)}`, from, to })),
  );
}
