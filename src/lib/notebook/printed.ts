// What a script prints where a cell would show.
import { textTable } from '../charts/text-table.js';
import { plainText } from '../core/markdown.js';
import type { Shown } from './shown.js';

function linesOf(part: Shown): string[] {
  switch (part.kind) {
    case 'chart':
      return [`Chart: ${part.title || 'untitled'}`, part.alt];
    case 'table':
      return textTable(part);
    case 'markdown':
      return [plainText(part)];
    case 'lines':
      return [part.text];
  }
}

let printed: Promise<unknown> = Promise.resolve();

/** Prints outputs in the order of the calls, whichever is ready first. */
export function print(parts: Promise<Shown[]>): Promise<void> {
  const before = printed;
  const done = Promise.all([parts, before]).then(([ready]) => {
    // Control characters in data would be commands to a terminal.
    for (const part of ready)
      console.log(
        `${linesOf(part)
          .join('\n')
          .replace(/[^\P{Cc}\n\t]/gu, '\ufffd')}\n`,
      );
  });
  printed = Promise.allSettled([before, done]);
  // A promise of the caller's own, so that a failure that nobody awaits is still reported.
  return done.then();
}
