// Files for one render, each under the hash of what it stands in for: a notebook, or a chart's SVG.
import { createHash } from 'node:crypto';
import { join } from 'node:path';

/** `print.lua` knows it too. */
export const STAND_INS = '.quarto/taxilab';

export function standInFor(project: string, text: string, extension: string): string {
  return join(project, STAND_INS, `${createHash('sha1').update(text).digest('hex')}.${extension}`);
}
