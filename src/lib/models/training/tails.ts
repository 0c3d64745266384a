// How far an interval reaches to each side. A trip can run far over its usual fare and minutes, but not far under.

import { conformalBound } from '../../ml/validation/conformal.js';
import { ANY_BAND, bandOf, INTERVAL_LEVEL, type Tails } from '../intervals.js';

/** Held-out trips, a value for each. */
export interface Misses {
  /** The truth less the prediction, in usual errors. */
  misses: Float64Array;
  cells: Float32Array;
  isFixed: (row: number) => boolean;
  /** True of a trip whose rate has no tariff. */
  isUnmetered: (row: number) => boolean;
  /** Before the trip only: how far each then went. */
  driven?: Float32Array;
}

/** The shares of a band's trips that are left under and over their intervals, in thousandths. */
type Shares = [under: number, over: number];

const LEFT_OUT = Math.round(1000 * (1 - INTERVAL_LEVEL));
const EVEN: Shares = [LEFT_OUT / 2, LEFT_OUT / 2];
/** Prices that no tariff sets drift, and their intervals get room for that. */
const DRIFTING: Shares = [EVEN[0] - 5, EVEN[1] - 5];
const FEWEST_IN_CELL = 40;
const FEWEST_TO_BALANCE = 400;

export function tailsOf(held: Misses): Record<string, Tails> {
  const { misses, cells, isFixed } = held;
  const rowsByCell = new Map<number, number[]>();
  const add = (cell: number, row: number) => {
    const rows = rowsByCell.get(cell) ?? [];
    if (rows.push(row) === 1) rowsByCell.set(cell, rows);
  };
  cells.forEach((cell, row) => {
    if (isFixed(row)) return;
    add(cell, row);
    if (cell % 10 !== ANY_BAND) add(cell - (cell % 10) + ANY_BAND, row);
  });
  const shares = held.driven ? balancedShares(held, held.driven, rowsByCell) : new Map<number, Shares>();
  const tails: Record<string, Tails> = {};
  for (const [cell, own] of rowsByCell) {
    // Long trips are few, and more like those of the next band than like all.
    const isThin = own.length < FEWEST_IN_CELL && cell % 10 > 0;
    const rows = isThin ? [...own, ...(rowsByCell.get(cell - 1) ?? [])] : own;
    if (rows.length < FEWEST_IN_CELL) continue;
    const [under, over] = shares.get(cell) ?? (held.isUnmetered(rows[0]) ? DRIFTING : EVEN);
    const bound = (sign: number, share: number) => {
      const scores = rows.map((row) => sign * misses[row]);
      return Math.max(0, conformalBound(scores, 1 - share / 1000));
    };
    tails[cell] = [bound(-1, under), bound(1, over), bound(1, LEFT_OUT)];
  }
  return tails;
}

/** No tail is thinner than this, or the cell's few wildest trips would set it. */
const THINNEST = 10;
const SWEEPS = 20;

/** How much an uneven pair of tails counts against itself, beside a band that holds too few or too many. */
const UNEVENNESS = 0.01;

/** A band by distance driven mixes many cells, so it moves less with any one share. */
const DRIVEN_WEIGHT = 3;

/**
 * With even tails, a quote's range holds too few of the trips that turn out shortest and longest. So the shares are
 * moved, one at a time, until nine in ten are held as nearly as can be, both by usual distance and by distance driven.
 */
function balancedShares({ misses, cells, isFixed }: Misses, driven: Float32Array, rowsByCell: Map<number, number[]>) {
  const bands = Array.from({ length: ANY_BAND + 1 }, () => ({ trips: 0, missed: 0 }));
  const bandAt = (row: number) => bandOf(driven[row]);
  const own = [...rowsByCell].filter(([cell, rows]) => cell % 10 !== ANY_BAND && rows.length >= FEWEST_TO_BALANCE);
  const tails = own.map(([cell, rows]) => {
    const sorted = rows.toSorted((a, b) => misses[a] - misses[b]);
    for (const row of rows) bands[bandAt(row)].trips++;
    // For each side and each share, how many trips of each band of distance driven it leaves out.
    const counts = [sorted, sorted.toReversed()].map((side) => {
      const tally = bands.map(() => 0);
      let taken = 0;
      return Array.from({ length: LEFT_OUT + 1 }, (_, share) => {
        for (; taken < (share * side.length) / 1000; taken++) tally[bandAt(side[taken])]++;
        return [...tally];
      });
    });
    return { cell, counts, shares: [...EVEN] satisfies Shares };
  });
  // A fixed fare has no range to widen, so where it is often not what was paid the others make up for it.
  const fixed = [...cells.keys()].filter(isFixed);
  const broken = fixed.filter((row) => Math.abs(misses[row]) > 1e-6);
  if (broken.length * 1000 > fixed.length * LEFT_OUT) {
    for (const row of fixed) bands[bandAt(row)].trips++;
    for (const row of broken) bands[bandAt(row)].missed++;
  }
  const fault = () => {
    const byDriven = bands.map(({ trips, missed }, band) => {
      const left = tails.reduce(
        (sum, { counts, shares }) => sum + counts[0][shares[0]][band] + counts[1][shares[1]][band],
        missed,
      );
      return trips < FEWEST_TO_BALANCE || band === ANY_BAND
        ? 0
        : DRIVEN_WEIGHT * ((1000 * left) / trips - LEFT_OUT) ** 2;
    });
    const byUsual = tails.map(
      ({ shares: [under, over] }) => (under + over - LEFT_OUT) ** 2 + UNEVENNESS * (under - over) ** 2,
    );
    return [...byDriven, ...byUsual].reduce((sum, square) => sum + square, 0);
  };
  let least = fault();
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const tail of tails) {
      for (const [under, over] of MOVES) {
        const before = tail.shares;
        tail.shares = [before[0] + under, before[1] + over];
        const now = tail.shares.every((share) => share >= THINNEST && share <= LEFT_OUT) ? fault() : Infinity;
        if (now < least) least = now;
        else tail.shares = before;
      }
    }
  }
  return new Map(tails.map(({ cell, shares }) => [cell, shares]));
}

const MOVES = [-2, 0, 2].flatMap((under) => [-2, 0, 2].map((over) => [under, over]));
