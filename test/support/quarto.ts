import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { scratchFolder } from './paths.js';

/** Writes a program called quarto, in which `fs` is known, and gives a PATH that has it in place of any real one. */
export function standInQuarto(body: string): string {
  const folder = join(scratchFolder(), 'bin');
  mkdirSync(folder);
  writeFileSync(join(folder, 'quarto'), `#!/usr/bin/env node\nconst fs = require('fs');\n${body}`, { mode: 0o755 });
  return [folder, dirname(process.execPath)].join(delimiter);
}
