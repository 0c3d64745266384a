type Kernel = (task: number, thread: number, ...args: number[]) => void;

const MAX_ARGUMENTS = 24;

/** The board's 32-bit words; the arguments follow them. */
const ROUND = 0;
const UNCLAIMED = 1;
const UNFINISHED = 2;
const TASKS = 3;
const KERNEL = 4;
const ARGUMENTS = 5;
const MEMORY_PAGES = 6;
const FAILED = 7;
const WORDS = 8;

/** Waking a thread takes some 50 µs, longer than many gaps between rounds; so a thread looks this often before it sleeps. */
const SPINS = 2_500;

/**
 * One thread's view of the shared words through which the leader hands out a round of tasks. The leader waits only
 * for tasks that were claimed, never for a thread: a helper that is asleep or still starting delays nothing.
 */
export class TaskBoard {
  private readonly words: Int32Array;
  private readonly args: Float64Array;
  private readonly names: string[];
  private readonly kernels: Kernel[];
  private knownPages = 0;

  constructor(
    module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly thread: number,
    readonly buffer = new SharedArrayBuffer(4 * WORDS + 8 * MAX_ARGUMENTS),
  ) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.names = Object.keys(exports);
    this.kernels = Object.values(exports) as Kernel[];
    this.words = new Int32Array(buffer, 0, WORDS);
    this.args = new Float64Array(buffer, 4 * WORDS);
  }

  /** Posts a round, takes part in it, and returns when every task is finished. */
  lead(name: string, tasks: number, args: readonly number[]): void {
    const { words } = this;
    words[KERNEL] = this.names.indexOf(name);
    if (words[KERNEL] < 0) throw new Error(`There is no kernel named ${name}.`);
    this.args.set(args);
    words[ARGUMENTS] = args.length;
    words[TASKS] = tasks;
    Atomics.store(words, UNFINISHED, tasks);
    Atomics.store(words, UNCLAIMED, tasks);
    if (tasks > 1) {
      Atomics.add(words, ROUND, 1);
      Atomics.notify(words, ROUND, tasks - 1);
    }
    this.work();
    for (let left; (left = Atomics.load(words, UNFINISHED)) > 0;) this.awaitChange(UNFINISHED, left);
    if (words[FAILED]) throw new Error(`The kernel ${name} failed on a helping thread.`);
  }

  /** Takes part in every round, for ever. */
  help(): never {
    for (;;) {
      const round = Atomics.load(this.words, ROUND);
      try {
        this.work();
      } catch {
        Atomics.store(this.words, FAILED, 1);
        this.finishTask();
        continue;
      }
      this.awaitChange(ROUND, round);
    }
  }

  /** Tells the other threads that the memory has grown. */
  announcePages(pages: number): void {
    this.words[MEMORY_PAGES] = pages;
  }

  private work(): void {
    const { words } = this;
    // The round's words can't change while this thread holds one of its tasks, so they are read after the claim.
    for (let unclaimed; (unclaimed = Atomics.sub(words, UNCLAIMED, 1)) > 0;) {
      // V8 tells an instance late of growth on another thread, unless it is asked.
      if (this.knownPages < words[MEMORY_PAGES]) this.knownPages = this.memory.grow(0);
      const call = [words[TASKS] - unclaimed, this.thread];
      for (let at = 0; at < words[ARGUMENTS]; at++) call.push(this.args[at]);
      Reflect.apply(this.kernels[words[KERNEL]], undefined, call);
      this.finishTask();
    }
  }

  private finishTask(): void {
    if (Atomics.sub(this.words, UNFINISHED, 1) === 1) Atomics.notify(this.words, UNFINISHED);
  }

  private awaitChange(word: number, value: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.words, word) !== value) return;
    Atomics.wait(this.words, word, value);
  }
}
