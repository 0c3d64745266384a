import type { Size, Workload } from './workloads.js';

/**
 * - `strong`: the same rows on more threads.
 * - `weak`: more rows on more threads, in step.
 * - `rows`: more rows on all threads.
 * - `partitions`: the same rows in more files.
 */
export type Experiment = 'strong' | 'weak' | 'rows' | 'partitions';

export interface Run extends Size {
  experiment: Experiment;
  work: string;
}

export interface Timing extends Run {
  seconds: number;
  /** The time of the curve's first run over this one's: the speed-up in `strong`, the efficiency in `weak`. */
  ratio: number;
  /** True if other programs were competing for the processor. */
  busy?: boolean;
}

const PARTITIONS = [1, 4, 16, 64];

/** 1, 2, 4 and so on, ending in `most`. */
export function threadCounts(most: number): number[] {
  return [...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power), most];
}

/** The runs that make one workload's curves. */
export function plannedRuns({ name, rows }: Pick<Workload, 'name' | 'rows'>, threads: number, inFiles: boolean): Run[] {
  const run = (experiment: Experiment, size: Partial<Size>): Run => ({
    experiment,
    work: name,
    ...{ rows, threads, partitions: 1, ...size },
  });
  return [
    ...threadCounts(threads).map((count) => run('strong', { threads: count })),
    ...threadCounts(threads).map((count) => run('weak', { threads: count, rows: Math.floor(rows / threads) * count })),
    ...[8, 4, 2, 1].map((part) => run('rows', { rows: Math.floor(rows / part) })),
    ...(inFiles ? PARTITIONS.map((partitions) => run('partitions', { partitions })) : []),
  ];
}

/** Sets each time against the first of its curve. */
export function withRatios(times: readonly (Run & { seconds: number })[]): Timing[] {
  return times.map((time) => {
    const [first] = times.filter(({ experiment, work }) => experiment === time.experiment && work === time.work);
    return { ...time, ratio: first.seconds / time.seconds };
  });
}
