// A cluster is named by the traits that most of its trips have, and that best tell them from the rest.

import { capital } from '../../../core/format.js';
import { holds, type Trait } from './traits.js';

/** A trait of the feature at a place. */
export type Chosen = Trait & { feature: number };

/** All the traits of a name must hold together for this share of its trips. */
const LEAST_SHARE = 2 / 3;
/** A trait must raise the F1 score by this to be worth its words. */
const LEAST_GAIN = 0.05;
const MOST_TRAITS = 3;

/**
 * The traits of each of `k` clusters, taken greedily by how well they pick out its trips: by the F1 score.
 * @param features For each, its traits and every trip's value.
 */
export function chooseTraits(
  features: readonly { traits: readonly Trait[]; values: Float32Array }[],
  labels: ArrayLike<number>,
  k: number,
): Chosen[][] {
  const binned = features.map(({ traits, values }) => {
    const edges = [...new Set([-Infinity, ...traits.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
    const bins = Uint8Array.from(values, (value) => edges.findLastIndex((edge) => value >= Math.fround(edge)));
    return { traits, edges, bins };
  });
  return Array.from({ length: k }, (_, cluster) => {
    let rows = Array.from({ length: labels.length }, (_, row) => row);
    const size = rows.filter((row) => labels[row] === cluster).length;
    let score = (2 * size) / (size + rows.length);
    const chosen: Chosen[] = [];
    while (chosen.length < MOST_TRAITS) {
      const offers = binned.flatMap(({ traits, edges, bins }, feature) => {
        if (chosen.some((trait) => trait.feature === feature)) return [];
        const [own, all] = [edges.map(() => 0), edges.map(() => 0)];
        for (const row of rows) {
          all[bins[row]]++;
          if (labels[row] === cluster) own[bins[row]]++;
        }
        return traits.flatMap((trait) => {
          const sum = (counts: number[]) =>
            counts.reduce((some, more, at) => some + (holds(trait, edges[at]) ? more : 0), 0);
          const f1 = (2 * sum(own)) / (size + sum(all));
          return sum(own) >= LEAST_SHARE * size ? [{ trait: { ...trait, feature }, f1 }] : [];
        });
      });
      const best = offers.sort((a, b) => b.f1 - a.f1).at(0);
      // A first trait need only help: a cluster of nearly all the trips has little to gain.
      if (!best || !(best.f1 > score + (chosen.length > 0 ? LEAST_GAIN : 0))) break;
      const { edges, bins } = binned[best.trait.feature];
      rows = rows.filter((row) => holds(best.trait, edges[bins[row]]));
      score = best.f1;
      chosen.push(best.trait);
    }
    return chosen.sort((a, b) => placeOf(a) - placeOf(b));
  });
}

const placeOf = ({ head, feature }: Chosen) => (head ? { days: -3, hours: -2, noun: -1 }[head] : feature);

/** `Weekday morning, from Queens` */
export function nameOf(traits: readonly Trait[]): string {
  const first = traits.flatMap(({ head, words }) => (head ? words : [])).join(' ');
  const rest = traits.flatMap(({ head, words }) => (head ? [] : words));
  return capital([first, ...rest].filter(Boolean).join(', ')) || 'Mixed';
}
