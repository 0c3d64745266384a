import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { ROOT } from './paths.js';

/** The README and every page of the manual, from the project's root. */
export const PAGES = ['README.md', ...globSync('docs/**/*.md', { cwd: ROOT }).sort()];

export function textOfPage(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8');
}

/** The fenced blocks of one language in a page. */
export function blocksOf(page: string, language: string): string[] {
  return [...textOfPage(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].flatMap(([, of, code]) =>
    of === language ? [code] : [],
  );
}

/** The examples that are whole programs, which import the package by its name. */
export function programsOf(page: string): string[] {
  return blocksOf(page, 'ts').filter((code) => code.includes("from 'taxilab"));
}
