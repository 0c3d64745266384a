// The few colours into which a map sorts its values.
import { figure } from '../../core/format.js';
import { groupsOf, ranked } from '../../trips/groups.js';
import { PALETTE, RAMP } from '../theme.js';

export interface Classes<Value> {
  /** In the legend's order. */
  legend: { label: string; color: string }[];
  labelOf(value: Value): string;
}

const FALLS = ['#c6dcec', '#6fa8d1', '#1f5f9e'];
const RISES = ['#fbdcae', '#ee9a45', '#b3500b'];

const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));
const quantile = (sorted: readonly number[], share: number) => sorted[Math.floor(share * (sorted.length - 1))];

/** So many colours from the ramp's light end to its dark one. */
function shades(count: number): string[] {
  return Array.from(
    { length: count },
    (_, at) => RAMP[count === 1 ? 3 : Math.round((at * (RAMP.length - 1)) / (count - 1))],
  );
}

/** Quantiles, with as few digits as keep them apart and near their places. */
function roundQuantiles(sorted: readonly number[], classes: number): number[] {
  const exact = [...new Set(Array.from({ length: classes - 1 }, (_, at) => quantile(sorted, (at + 1) / classes)))];
  const gaps = exact.map(
    (value, at) => Math.abs((exact.at(at + 1) ?? exact.at(at - 1) ?? 0) - value) || Math.abs(value),
  );
  const digits = [1, 2, 3, 4, 5, 6].find((each) =>
    exact.every((value, at) => Math.abs(rounded(value, each) - value) <= gaps[at] / 3),
  );
  return exact.map((value) => rounded(value, digits ?? 7));
}

/** Steps of about three or ten times, down from the largest, for values that a few zones dominate. */
function ratioBreaks(sorted: readonly number[]): number[] {
  const most = sorted[sorted.length - 1];
  const times =
    most /
      quantile(
        sorted.filter((value) => value > 0),
        0.25,
      ) >
    2000
      ? [1]
      : [3, 1];
  const powers = Array.from({ length: RAMP.length + 1 }, (_, at) => Math.floor(Math.log10(most)) - at);
  const steps = powers.flatMap((power) => times.map((each) => Number(`${each}e${power}`)));
  return steps
    .filter((step) => step < most / 1.5)
    .slice(0, RAMP.length - 1)
    .reverse();
}

/** Where each class but the lowest starts. */
export function breaksOf(sorted: readonly number[]): number[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  let breaks: number[];
  if (least < 0 && most > 0) {
    const sizes = roundQuantiles(
      sorted.map(Math.abs).sort((a, b) => a - b),
      RISES.length,
    );
    breaks = [...sizes.map((size) => -size), 0, ...sizes];
  } else {
    const middle = quantile(
      sorted.filter((value) => value > 0),
      0.5,
    );
    breaks = most > 30 * middle ? ratioBreaks(sorted) : roundQuantiles(sorted, RAMP.length);
  }
  return [...new Set(breaks)].filter((at) => at > least && at <= most).sort((a, b) => a - b);
}

/** Classes between breaks, the highest first. Values of both signs get two hues that part at zero. */
export function classesAt(breaks: readonly number[], write: (value: number) => string = figure): Classes<number> {
  const labels = Array.from({ length: breaks.length + 1 }, (_, at) => {
    if (at === 0) return `Under ${write(breaks[0])}`;
    return at === breaks.length
      ? `${write(breaks[at - 1])} or more`
      : `${write(breaks[at - 1])} to ${write(breaks[at])}`;
  });
  const zero = breaks.indexOf(0);
  const colors = zero < 0 ? shades(labels.length) : [...FALLS.slice(0, zero + 1).reverse(), ...RISES];
  return {
    legend: labels.map((label, at) => ({ label, color: colors[at] })).reverse(),
    labelOf: (value) => labels[breaks.filter((start) => value >= start).length],
  };
}

export function numberClasses(values: readonly number[], write: (value: number) => string): Classes<number> {
  const sorted = values.toSorted((a, b) => a - b);
  const breaks = new Set(sorted).size > RAMP.length ? breaksOf(sorted) : [];
  if (breaks.length > 0) return classesAt(breaks, write);
  const labels = [...new Set(sorted.map(write))];
  const colors = shades(labels.length);
  return { legend: labels.map((label, at) => ({ label, color: colors[at] })).reverse(), labelOf: write };
}

/** A colour for each of the commonest names, and one for the rest. */
export function nameClasses(names: readonly string[]): Classes<string> {
  const all = ranked(groupsOf(names.toSorted(), String), (same) => same.length).map(([name]) => name);
  const own = all.length > PALETTE.length ? all.slice(0, PALETTE.length - 1) : all;
  const rest = `${all.length - own.length} others`;
  return {
    legend: [...own, ...(own.length < all.length ? [rest] : [])].map((label, at) => ({ label, color: PALETTE[at] })),
    labelOf: (name) => (own.includes(name) ? name : rest),
  };
}
