import { availableParallelism } from 'node:os';
import { isBusy, isCrowded, watchLoad } from '../../core/machine-load.js';

/** The next kernel compiles during a stage, on one core, and may still be at it when a short one ends. */
const NEXT_KERNEL = 1;

/** A kernel's own start, counted in its CPU time, stands in for the next one's. This share of the threads is for the difference. */
const SLACK = 0.2;

/**
 * Watches a report's stages in turn. Call the result as each ends, with its kernel's CPU time if it had one; that
 * gives the function which tells whether the machine was busy during the stage, or is now.
 */
export function watchStages(options: {
  threads?: number;
  sparkRemote?: string;
}): (cpuSeconds?: number) => () => boolean {
  const threads = Math.min(options.threads ?? Infinity, availableParallelism());
  let span = watchLoad();
  return (cpuSeconds) => {
    const { own, free } = span(cpuSeconds);
    span = watchLoad();
    const excused = SLACK * threads + (cpuSeconds === undefined ? NEXT_KERNEL : 0);
    // A local Spark's work can't be told from another program's.
    const wasCrowded = !options.sparkRemote && isCrowded({ own, free: free + excused }, threads);
    return () => wasCrowded || isBusy(threads, NEXT_KERNEL);
  };
}
