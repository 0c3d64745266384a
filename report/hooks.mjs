// Quarto runs this before and after it renders, and on each notebook. The work is taxilab's: see quarto/hooks.ts there.
import { existsSync } from 'node:fs';

const LIBRARY = new URL('../dist/lib/report/quarto/hooks.js', import.meta.url);

if (existsSync(LIBRARY)) await import(LIBRARY.href);
// Given nothing back, Quarto takes the notebook as it is.
else if (process.argv[2] === 'notebook') process.stdin.resume();
else if (process.argv[2] === 'before') console.error('taxilab is not built here, so the stored summary is used.');
