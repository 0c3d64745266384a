import { availableParallelism } from 'node:os';
import { isBusy, isCrowded, watchLoad } from '../../core/machine-load.js';

/** A kernel's CPU time is heard of a little late, and a thread waits for the disk. This share of the threads is for that. */
const SLACK = 0.2;

/** The next kernel may be compiling, on one core. */
const NEXT_KERNEL = 1;

/**
 * Starts to watch a stage of the report. Call the result as it ends; that gives the function which tells whether
 * other programs kept the machine busy during the stage.
 * @param kernelSeconds Gives the CPU time of all the report's kernels so far.
 */
export function watchStage(
  options: { threads?: number; sparkRemote?: string },
  kernelSeconds: () => number = () => 0,
): (isAlone: boolean) => () => boolean {
  const threads = Math.min(options.threads ?? Infinity, availableParallelism());
  const [span, before] = [watchLoad(), kernelSeconds()];
  return (isAlone) => {
    const { own, free } = span(kernelSeconds() - before);
    // A local Spark's work can't be told from another program's.
    const wasCrowded = !options.sparkRemote && isCrowded({ own, free: free + SLACK * threads }, threads);
    // A probe of the machine as it is now would take other chapters for other programs.
    return () => wasCrowded || (isAlone && isBusy(threads, NEXT_KERNEL));
  };
}
