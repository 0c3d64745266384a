// The report's title and authors. A workspace remembers them, as it does the settings of its data.
import { readFile } from 'node:fs/promises';
import * as v from 'valibot';
import { writeFileWhole } from '../core/files.js';
import { privatePath } from '../lake/store/layout.js';

/** Plain text, and the user's. */
export interface Cover {
  title: string;
  authors: readonly string[];
}

export const DEFAULT_COVER: Cover = { title: 'New York taxi trips', authors: [] };

const COVER = v.object({ title: v.optional(v.string()), authors: v.optional(v.array(v.string())) });

const pathIn = (dir: string) => privatePath(dir, 'cover.json');
const onOneLine = (text: string) => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** What is given, or else what the workspace's last report had. An empty text stands for the default. */
export async function coverOf(dir: string, { title, authors }: Partial<Cover>): Promise<Cover> {
  const last = await readFile(pathIn(dir), 'utf8')
    .then((text) => v.parse(COVER, JSON.parse(text)))
    .catch(() => DEFAULT_COVER);
  return {
    title: onOneLine(title ?? last.title ?? '') || DEFAULT_COVER.title,
    authors: (authors ?? last.authors ?? []).map(onOneLine).filter(Boolean),
  };
}

export function rememberCover(dir: string, { title, authors }: Cover): Promise<void> {
  return writeFileWhole(pathIn(dir), `${JSON.stringify({ title, authors })}\n`);
}
