// The main thread's side of a job. It never sees a team's WebAssembly memory, which therefore goes back to the system
// when the workers end, not at some later garbage collection.
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, LacksData } from '../../core/errors.js';
import type { TaskOptions } from '../../core/progress.js';
import type { JobReply, JobRequest, TeamSetup } from './messages.js';

/**
 * Starting workers and warming their code takes longer than many jobs, so they wait a moment for the next, unless they
 * hold more than this: their own memory, and every shared array that they have seen, which they are slow to let go.
 */
const MOST_HELD_BYTES = 192 * 2 ** 20;
const IDLE_MILLISECONDS = 3000;

const seenBy = new WeakMap<Worker, { buffers: WeakSet<object>; bytes: number }>();

interface IdleTeam extends TeamSetup {
  leader: Worker;
  timer: NodeJS.Timeout;
}

const idle = new Set<IdleTeam>();

/** Runs a job on a team of its own. An abort ends the workers at once, wherever they are. */
export async function runOnPool(setup: TeamSetup, request: JobRequest, task: TaskOptions): Promise<unknown> {
  task.signal?.throwIfAborted();
  const leader = takeIdle(setup) ?? startLeader(setup);
  let small = false;
  try {
    const { output, memoryBytes } = await converse(leader, request, task);
    small = memoryBytes + sharedBytesOf(leader, [request.input, output]) <= MOST_HELD_BYTES;
    return output;
  } finally {
    if (small) keepIdle(setup, leader);
    else await leader.terminate();
  }
}

/** The bytes of all the shared arrays that a team has been given or has made, these included. */
function sharedBytesOf(leader: Worker, latest: unknown): number {
  const seen = seenBy.get(leader) ?? { buffers: new WeakSet(), bytes: 0 };
  const add = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    if (!ArrayBuffer.isView(value)) {
      if (!Array.isArray(value) || typeof value[0] !== 'number') Object.values(value).forEach(add);
    } else if (value.buffer instanceof SharedArrayBuffer && !seen.buffers.has(value.buffer)) {
      seen.buffers.add(value.buffer);
      seen.bytes += value.buffer.byteLength;
    }
  };
  add(latest);
  seenBy.set(leader, seen);
  return seen.bytes;
}

function startLeader(setup: TeamSetup): Worker {
  // The parent's flags (a loader, --input-type, --inspect) are not meant for these workers.
  const leader = new Worker(new URL('leader-thread.js', import.meta.url), { workerData: setup, execArgv: [] });
  return leader.on('error', () => {
    for (const team of idle) if (team.leader === leader) release(team);
  });
}

function takeIdle({ kernels, threads }: TeamSetup): Worker | undefined {
  const team = [...idle].find((candidate) => candidate.kernels === kernels && candidate.threads === threads);
  if (!team) return undefined;
  release(team);
  team.leader.ref();
  return team.leader;
}

function keepIdle(setup: TeamSetup, leader: Worker): void {
  const retire = () => {
    release(team);
    void leader.terminate();
  };
  const team = { ...setup, leader, timer: setTimeout(retire, IDLE_MILLISECONDS).unref() };
  leader.unref();
  idle.add(team);
}

function release(team: IdleTeam): void {
  clearTimeout(team.timer);
  idle.delete(team);
}

async function converse(leader: Worker, request: JobRequest, task: TaskOptions) {
  const { signal, onProgress } = task;
  leader.postMessage(request);
  try {
    for await (const event of on(leader, 'message', { signal })) {
      const [reply] = event as [JobReply];
      if (reply.kind === 'done') return reply;
      if (reply.kind === 'refused') throw new (reply.lacksData ? LacksData : InputError)(reply.problem, reply.remedy);
      onProgress?.(reply.event);
      signal?.throwIfAborted();
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  }
  throw new Error(`The worker for ${request.name} ended without an answer.`);
}
