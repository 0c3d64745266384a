// Which notebooks may run at the same time.
import { KERNEL_BYTES, needsOf, TIMING } from './own-notebooks.js';

export interface Planned {
  name: string;
  /** Whether it is one of taxilab's own, unedited. */
  isOwn: boolean;
}

export interface Room {
  /** The most notebooks at a time. */
  lanes: number;
  memoryBytes: number;
  trips: number;
}

/** Peaks are only estimated, and the runner holds the executed notebooks too. */
const USABLE_SHARE = 0.65;

/** The order of a run in turns: the files', but that the timing chapter comes as late as is safe. */
export function inTurns<Chapter extends Planned>(chapters: readonly Chapter[]): Chapter[] {
  const at = chapters.findIndex(({ name }) => name === TIMING);
  if (at < 0) return [...chapters];
  const others = chapters.toSpliced(at, 1);
  // A user's later notebook may count on what the user has added to this one.
  const before = chapters[at].isOwn ? -1 : others.findIndex(({ isOwn }, place) => place >= at && !isOwn);
  return others.toSpliced(before < 0 ? others.length : before, 0, chapters[at]);
}

/** Nothing is known of what a user's notebook reads or changes, so all before it end first, and all after it wait. */
const runsAlone = ({ name, isOwn }: Planned) => !isOwn || name === TIMING;

/**
 * The notebook to start now, if any may: the longest of those that wait for no other, and that there is room for.
 * @param waiting In the order of `inTurns`.
 */
export function nextToStart<Chapter extends Planned>(
  waiting: readonly Chapter[],
  running: readonly Chapter[],
  { lanes, memoryBytes, trips }: Room,
): Chapter | undefined {
  if (running.length >= lanes || running.some(runsAlone)) return undefined;
  const end = waiting.findIndex(runsAlone);
  if (end === 0 || lanes === 1) return running.length === 0 ? waiting.at(0) : undefined;
  const free = end < 0 ? waiting : waiting.slice(0, end);
  const unfinished = [...free, ...running].map(({ name }) => name);
  const bytesOf = ({ name }: Planned) => {
    const { bytesPerTrip, mostShare = Infinity } = needsOf(name);
    return KERNEL_BYTES + Math.min(trips * bytesPerTrip, mostShare * memoryBytes);
  };
  const left = running.reduce((bytes, chapter) => bytes - bytesOf(chapter), USABLE_SHARE * memoryBytes);
  return free
    .filter(({ name }) => !needsOf(name).after?.some((earlier) => unfinished.includes(earlier)))
    .sort((a, b) => needsOf(b.name).work - needsOf(a.name).work)
    .find((chapter) => running.length === 0 || bytesOf(chapter) <= left);
}

/** A running notebook's share of the threads, by its share of the work. Alone, it has them all. */
export function threadsFor({ name }: Planned, running: readonly Planned[], threads: number): number {
  const work = running.reduce((sum, other) => sum + needsOf(other.name).work, 0);
  return Math.max(1, Math.floor(threads * (needsOf(name).work / work)));
}
