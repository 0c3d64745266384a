// `#run-job` anywhere but in Node: on the caller's thread, with no file, worker or shared memory.
import { ALL_KERNELS } from './all-kernels.js';
import type { RunJob } from './options.js';
import { MAX_KERNEL_BYTES, PAGE_BYTES, Team } from './team.js';

const FIRST_PAGES = 2 ** 8;
const MOST_PAGES_KEPT = 2 ** 10;

/** Growing a memory that isn't shared would spoil the job's views of it, so the job starts again in a larger one. */
class OutOfRoom extends Error {
  constructor(readonly pages: number) {
    super('The job needs more memory.');
  }
}

class LoneTeam extends Team {
  constructor(
    memory: WebAssembly.Memory,
    private readonly kernels: WebAssembly.Exports,
  ) {
    super(1, memory);
  }

  run(name: string, tasks: number, ...args: number[]): void {
    const kernel = this.kernels[name] as (...args: number[]) => void;
    for (let task = 0; task < tasks; task++) kernel(task, 0, ...args);
  }

  protected grow(pages: number): never {
    throw new OutOfRoom(pages);
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;
let idle: LoneTeam | undefined;

async function newTeam(pages: number): Promise<LoneTeam> {
  compiled ??= WebAssembly.compile(Uint8Array.from(ALL_KERNELS));
  const memory = new WebAssembly.Memory({ initial: pages });
  return new LoneTeam(memory, (await WebAssembly.instantiate(await compiled, { env: { memory } })).exports);
}

export const runJob: RunJob = async ({ work }, { signal, onProgress }) => {
  let team = idle;
  idle = undefined;
  team ??= await newTeam(FIRST_PAGES);
  for (;;) {
    signal?.throwIfAborted();
    team.reset();
    team.report = (event) => {
      onProgress?.(event);
      signal?.throwIfAborted();
    };
    try {
      const output = work(team);
      if (team.memoryBytes <= MOST_PAGES_KEPT * PAGE_BYTES) idle = team;
      return output;
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      team = await newTeam(Math.min(2 * error.pages, MAX_KERNEL_BYTES / PAGE_BYTES));
    }
  }
};
