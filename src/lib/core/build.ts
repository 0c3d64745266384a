import { readFileSync } from 'node:fs';
import { packageFile } from './package-files.js';

/** Tells this build of taxilab from any other, which may compute other results. `scripts/build.js` writes it. */
export const BUILD = readFileSync(packageFile('dist', 'build-digest'), 'utf8').slice(0, 16);
