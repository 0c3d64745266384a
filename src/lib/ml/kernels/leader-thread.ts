// A team's first worker: runs each job's own code, and its share of the kernels' tasks.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, LacksData } from '../../core/errors.js';
import type { Job } from './job.js';
import type { JobReply, JobRequest, TeamSetup } from './messages.js';
import { ThreadTeam } from './thread-team.js';

const reply = (message: JobReply) => parentPort?.postMessage(message);

const team = new ThreadTeam(workerData as TeamSetup, (event) => reply({ kind: 'progress', event }));

async function serve({ moduleUrl, name, input }: JobRequest): Promise<void> {
  const jobs = (await import(moduleUrl)) as Record<string, Job<unknown, unknown> | undefined>;
  const job = jobs[name];
  if (!job) throw new Error(`${moduleUrl} exports no job named ${name}.`);
  try {
    team.reset();
    reply({ kind: 'done', output: job.work(team, input), memoryBytes: team.memoryBytes });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ kind: 'refused', problem: error.problem, remedy: error.remedy, lacksData: error instanceof LacksData });
  }
}

// Any other failure is an unhandled rejection, which ends the worker and reaches the pool as its error.
parentPort?.on('message', (request: JobRequest) => void serve(request));
