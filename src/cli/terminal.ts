// Progress on stderr, results on stdout, and Ctrl-C.
import { percent } from '../lib/core/format.js';
import type { ProgressEvent, TaskOptions } from '../lib/core/progress.js';

const stop = new AbortController();
let liveLine = false;
let lastMessage = '';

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

/** A terminal gets one line that changes; a log gets one line for each step. */
function showProgress(event: ProgressEvent): void {
  const message = printable(event.message);
  if (event.kind === 'warning') {
    clearProgress();
    console.error(`warning: ${message}`);
  } else if (process.stderr.isTTY) {
    const share = event.done === undefined || !event.total ? '' : ` ${percent(event.done / event.total, 0)}`;
    process.stderr.write(`\r\x1b[K${message.slice(0, (process.stderr.columns || 80) - 8)}…${share}`);
    liveLine = true;
  } else if (message !== lastMessage) {
    console.error(`${message}…`);
    lastMessage = message;
  }
}

export function clearProgress(): void {
  if (liveLine) process.stderr.write('\r\x1b[K');
  liveLine = false;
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
