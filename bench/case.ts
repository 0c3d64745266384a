import { readdirSync } from 'node:fs';

/** What each side of a case is told. A peer's script gets it as JSON, with `peer`, `stage` and `settings`. */
export interface Run {
  /** A scratch folder that all cases share, and that holds the trips; see trips.ts. */
  folder: string;
  /** `--rows`, at most the case's own `rows`. */
  rows: number;
  threads: number;
  /** `--data`; empty for synthetic trips. */
  data: string[];
}

/** What a side found. Loading its input and scoring its result aren't timed. */
export interface Measurement {
  seconds: number;
  /** The CPU time of all threads. */
  cpuSeconds: number;
  /** In the case's `error` measure; lower is better. */
  error: number;
}

/** A piece of work that taxilab and its peers each do, in a process of their own. A file of cases/ exports one. */
export interface Case {
  title: string;
  /** The most rows that it takes. */
  rows?: number;
  /** True if it reads whole trip files, those of `--data` or `--rows` synthetic ones, and not the rows of trips.ts. */
  readsFiles?: boolean;
  /** The highest ratio of our time to the fastest peer's that meets the goal. */
  target: number;
  /** The name of the error measure. */
  error: string;
  /** A script of peers/, and the peers that it knows. */
  script: string;
  peers: readonly string[];
  /** Passed to the script, so that both sides work from one set of settings. */
  settings?: object;
  /** Untimed work in an earlier process, such as fitting a model. With it, the script's `prepare` runs too. */
  prepare?: (run: Run) => Promise<void>;
  measure: (run: Run) => Promise<Measurement>;
}

export function caseNames(): string[] {
  const files = readdirSync(new URL('cases', import.meta.url));
  return files.map((file) => file.replace(/\.ts$/, '')).sort(new Intl.Collator('en', { numeric: true }).compare);
}

export async function loadCase(name: string): Promise<Case> {
  return ((await import(`./cases/${name}.js`)) as { default: Case }).default;
}

export async function timed<Result>(work: () => Promise<Result>) {
  const [started, usage] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(usage);
  return { result, time: { seconds: (performance.now() - started) / 1e3, cpuSeconds: (user + system) / 1e6 } };
}
