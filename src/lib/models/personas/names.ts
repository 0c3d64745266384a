import { decimal, money } from '../../core/format.js';
import type { Measures } from './model.js';

/** Raise it when the names change, so that no cache serves the old ones. */
export const NAMING = 2;

/** A centroid tells how long its trips are, and nothing of where they go, so no name may speak of a place. */
const KINDS = [
  { underMiles: 2.5, name: 'Short hop' },
  { underMiles: 5, name: 'Medium ride' },
  { underMiles: 12, name: 'Long ride' },
  { underMiles: 25, name: 'Very long ride' },
  { underMiles: Infinity, name: 'Long-distance haul' },
];

/** Ways to tell two personas of one kind apart: the words for the lower and the higher value. */
const CONTRASTS = [
  { words: ['shorter', 'longer'], of: (trip: Measures) => trip.distance },
  { words: ['quick', 'slow'], of: (trip: Measures) => trip.duration / trip.distance },
  { words: ['low fare', 'high fare'], of: (trip: Measures) => trip.fare / trip.distance },
];

/**
 * A distinct name for each centroid. Distance gives the kind. Two of a kind are told apart by what differs most, and
 * more than two by their figures.
 */
export function namePersonas(centroids: readonly Measures[]): string[] {
  const names = centroids.map((centroid) => {
    const kind = kindOf(centroid);
    const rivals = centroids.filter((other) => other !== centroid && kindOf(other) === kind);
    if (rivals.length === 0) return kind;
    return `${kind} (${rivals.length === 1 ? contrast(centroid, rivals[0]) : figures(centroid)})`;
  });
  return distinctNames(names);
}

/** Numbers each repeat of a name. */
export function distinctNames(names: readonly string[]): string[] {
  return names.map((name, at) => {
    const earlier = names.slice(0, at).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} ${earlier + 1}`;
  });
}

function kindOf({ distance }: Measures): string {
  return KINDS[KINDS.findIndex(({ underMiles }) => distance < underMiles)].name;
}

function contrast(centroid: Measures, rival: Measures): string {
  const gaps = CONTRASTS.map(({ of }) => Math.log(of(centroid) / of(rival)) || 0);
  const widest = gaps.reduce((best, gap, at) => (Math.abs(gap) > Math.abs(gaps[best]) ? at : best), 0);
  return CONTRASTS[widest].words[gaps[widest] < 0 ? 0 : 1];
}

function figures({ distance, fare, duration }: Measures): string {
  return `${decimal(distance)} mi, ${money(fare, 0)}, ${decimal(duration, 0)} min`;
}
