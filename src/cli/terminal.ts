// Progress on stderr, results on stdout, and Ctrl-C.
import { decimal, percent } from '../lib/core/format.js';
import type { Part, ProgressEvent, TaskOptions } from '../lib/core/progress.js';

const stop = new AbortController();
/** The lines that are drawn over next. */
let live: readonly string[] = [];
/** What a log has been told of the step in hand. Parts take turns to speak, so all of theirs is remembered. */
const said = new Set<string>();

/** Aborts at the first Ctrl-C. */
export const interruption: AbortSignal = stop.signal;

/** Options that show a step's progress and stop it on Ctrl-C. A second Ctrl-C ends the process at once. */
export function terminalTask(): Required<TaskOptions> {
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.once(name, () => {
      stop.abort();
    });
  }
  return { onProgress: showProgress, signal: interruption };
}

/** A terminal gets lines that change, one for each part of the task; a log gets one line for each step. */
function showProgress(event: ProgressEvent): void {
  if (event.kind === 'warning') {
    clearProgress();
    console.error(`warning: ${printable(event.message)}`);
    return;
  }
  const { message, parts } = event;
  if (process.stderr.isTTY) {
    const width = (process.stderr.columns || 80) - 8;
    draw(parts ? partLines(parts) : [`${message.slice(0, width)}…${shareOf(event)}`]);
    // What each part took stays on the screen.
    if (parts?.every(hasEnded)) {
      process.stderr.write('\n');
      live = [];
    }
    return;
  }
  const isEnd = parts?.some((part) => part.message === message && hasEnded(part));
  if (!said.has(message)) console.error(`${printable(message)}${isEnd ? '.' : '…'}`);
  if (!parts) said.clear();
  said.add(message);
}

const hasEnded = ({ state }: Part) => state === 'done' || state === 'unchanged';

function shareOf({ done, total }: { done?: number; total?: number }): string {
  return done === undefined || !total ? '' : ` ${percent(done / total, 0)}`;
}

function partLines(parts: readonly Part[]): string[] {
  const width = Math.max(...parts.map(({ name }) => name.length));
  const lineOf = ({ name, state, message = '', done = 0, total, seconds }: Part) => {
    const cells = total === undefined ? 'starting' : `cell ${done + 1} of ${total}`;
    const doing = message.startsWith(`${name}: `) ? message.slice(name.length) : '';
    const news = state === 'running' ? cells + doing : state === 'done' ? `done in ${decimal(seconds)} s` : state;
    return `${name.padEnd(width)}  ${news}`;
  };
  // The cursor can't go back above the screen.
  if (parts.length < (process.stderr.rows || 24)) return parts.map(lineOf);
  const running = parts.filter(({ state }) => state === 'running').slice(0, Math.max(0, process.stderr.rows - 2));
  return [`${parts.filter(hasEnded).length} of ${parts.length} done`, ...running.map(lineOf)];
}

/** Writes over the lines drawn last. None may wrap, or their count would be wrong. */
function draw(lines: readonly string[]): void {
  const width = (process.stderr.columns || 80) - 1;
  const fitted = lines.map((line) => `${printable(line.replaceAll('\n', ' ')).slice(0, width)}\x1b[K`);
  if (fitted.join('\n') === live.join('\n')) return;
  process.stderr.write(`\r${live.length > 1 ? `\x1b[${live.length - 1}A` : ''}${fitted.join('\n')}\x1b[J`);
  live = fitted;
}

export function clearProgress(): void {
  draw([]);
}

/** Text without the control characters by which a file's name or a cell could command the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

/** Prints a command's result: as one JSON value with `--json`, or else as the lines that `describe` gives. */
export function printResult(flags: { json?: boolean }, result: unknown, describe: () => readonly string[]): void {
  clearProgress();
  console.log(flags.json ? JSON.stringify(result) : printable(describe().join('\n')));
}
