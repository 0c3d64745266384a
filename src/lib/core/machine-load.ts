// Whether other programs are competing for the processor, which makes a time say more of them than of the work timed.
import { availableParallelism, cpus } from 'node:os';

/** Averages over a span of time, in cores. */
export interface Load {
  /** What we used: our CPU time over the wall time. */
  own: number;
  /** What we could have used: our own, and what stood idle. Infinite where the system doesn't count idle time. */
  free: number;
}

/** A machine is busy if work can have less than this share of the cores that it asks for. */
const QUIET_SHARE = 0.8;

/** Long enough for a clock that ticks every 16 ms. */
const PROBE_MILLISECONDS = 200;

function clocks() {
  const { user, system } = process.cpuUsage();
  const idle = cpus().reduce((sum, { times }) => sum + times.idle, 0);
  return { wall: performance.now(), own: (user + system) / 1000, idle };
}

/** Starts a span, and gives the function that ends it, which takes the CPU time of our other processes. */
export function watchLoad(): (otherSeconds?: number) => Load {
  const start = clocks();
  return (otherSeconds = 0) => {
    const { wall, own, idle } = clocks();
    const used = (own - start.own + 1000 * otherSeconds) / (wall - start.wall);
    return { own: used, free: idle > 0 ? used + (idle - start.idle) / (wall - start.wall) : Infinity };
  };
}

/** True if a span left too few cores for so many threads. */
export function isCrowded({ free }: Load, threads: number): boolean {
  return free < QUIET_SHARE * Math.min(threads, availableParallelism());
}

/**
 * Keeps this thread working for a moment, and tells if the machine is busy. The thread's own share matters too, since a
 * container sees its host's idle cores, and may not use them.
 * @param excused Cores that the caller's other processes may be using.
 */
export function isBusy(threads: number, excused = 0): boolean {
  const load = watchLoad();
  const end = performance.now() + PROBE_MILLISECONDS;
  while (performance.now() < end);
  const { own, free } = load();
  return own < QUIET_SHARE || isCrowded({ own, free: free + excused }, threads);
}
