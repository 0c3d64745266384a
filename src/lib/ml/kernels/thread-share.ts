let most = Infinity;

/**
 * Holds this process's next jobs to so many threads, while its siblings have work for the other cores. Threads that
 * take turns on a core only wait for one another, which cost a seventh more. No result depends on it.
 */
export function limitThreads(threads: number): void {
  most = threads;
}

export const threadsWithin = (wanted: number): number => Math.min(wanted, most);
