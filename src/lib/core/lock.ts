import { randomBytes, randomInt } from 'node:crypto';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf } from './errors.js';
import { fingerprint } from './fingerprint.js';
import { step, type TaskOptions } from './progress.js';

const HEARTBEAT_MS = 5_000;

/** A claim this long without a heartbeat is dead: its process was on another machine, or its ID was given out again. */
const SILENCE_MS = 45_000;

const HOST = fingerprint(hostname());

/** A name that tells which process made a file. */
export function processTag(): string {
  return `${HOST}-${process.pid}-${randomBytes(4).toString('hex')}`;
}

/** True if `name` ends in the tag of a process of this machine that has ended. */
export function isOfEndedProcess(name: string): boolean {
  const [host, pid] = name.split('-').slice(-3);
  if (host !== HOST) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/**
 * Runs `work` while no other holder of the lock `name` does, in any process, waiting for its turn.
 *
 * Each contender files a claim of its own and then looks for others, and steps back if it sees one. No claim is ever
 * taken over, so clearing that of a killed process can't race with a new holder.
 *
 * @param folder Holds the claims, and nothing else.
 * @param work Gets a check to call before a step that can't be undone: it throws if the lock was lost.
 */
export async function withLockIn<Result>(
  folder: string,
  name: string,
  task: TaskOptions,
  work: (assertHeld: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const prefix = `${fingerprint(name)}-`;
  const claim = join(folder, prefix + processTag());
  for (let tries = 1; !(await tryClaim(folder, prefix, claim)); tries++) {
    task.signal?.throwIfAborted();
    if (tries === 10) step(task, 'Waiting for another run to finish');
    await setTimeout(randomInt(5, 20 * Math.min(tries, 10)));
  }
  const beat = () => utimes(claim, new Date(), new Date());
  const heartbeat = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS).unref();
  try {
    return await work(beat);
  } finally {
    clearInterval(heartbeat);
    await rm(claim, { force: true });
  }
}

async function tryClaim(folder: string, prefix: string, claim: string): Promise<boolean> {
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(claim, '');
  } catch (error) {
    // A first run that failed has just taken its empty folders away.
    if (codeOf(error) === 'ENOENT' && (await mkdir(folder, { recursive: true }))) return false;
    throw error;
  }
  const rivals = (await readdir(folder)).filter((name) => name.startsWith(prefix)).map((name) => join(folder, name));
  for (const rival of rivals.filter((path) => path !== claim)) {
    const heard = (await stat(rival).catch(() => undefined))?.mtimeMs;
    if (heard === undefined) continue;
    const dead = isOfEndedProcess(rival) || Date.now() - heard > SILENCE_MS;
    await rm(dead ? rival : claim, { force: true });
    if (!dead) return false;
  }
  return true;
}
