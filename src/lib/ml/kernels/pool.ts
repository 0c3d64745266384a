// The main thread's side of a job. It never sees a team's WebAssembly memory, which therefore goes back to the system
// when the workers end, not at some later garbage collection.
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, LacksData } from '../../core/errors.js';
import type { TaskOptions } from '../../core/progress.js';
import type { JobReply, JobRequest, TeamSetup } from './messages.js';

/** Starting workers takes longer than a small job, so after one they wait a moment for the next. */
const SMALL_JOB = { milliseconds: 1000, bytes: 64 * 2 ** 20 };
const IDLE_MILLISECONDS = 2000;

interface IdleTeam extends TeamSetup {
  leader: Worker;
  timer: NodeJS.Timeout;
}

const idle = new Set<IdleTeam>();

/** Runs a job on a team of its own. An abort ends the workers at once, wherever they are. */
export async function runOnPool(setup: TeamSetup, request: JobRequest, task: TaskOptions): Promise<unknown> {
  task.signal?.throwIfAborted();
  const leader = takeIdle(setup) ?? startLeader(setup);
  const started = performance.now();
  let small = false;
  try {
    const { output, memoryBytes } = await converse(leader, request, task);
    small = memoryBytes <= SMALL_JOB.bytes && performance.now() - started <= SMALL_JOB.milliseconds;
    return output;
  } finally {
    if (small) keepIdle(setup, leader);
    else await leader.terminate();
  }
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
