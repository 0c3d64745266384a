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

let exported: Set<string> | undefined;

/**
 * The functions that a page's code names, methods, Node's and its own aside: what it imports, and each name in camel case that
 * it calls or that a source file exports as a function. A single word may as well be SQL, a column or a command.
 */
export function functionsNamedIn(page: string): string[] {
  exported ??= new Set(
    globSync('src/lib/**/*.ts', { cwd: ROOT }).flatMap(
      (file) => textOfPage(file).match(/(?<=^export (?:async )?function )\w+/gm) ?? [],
    ),
  );
  const prose = textOfPage(page).replace(/^```.*?^```/gms, '');
  const code = [...blocksOf(page, 'ts'), ...(prose.match(/`[^`]+`/g) ?? [])].join('\n');
  const own = new Set(code.match(/(?<=\b(?:const|function) )\w+|(?<=^import \{ )\w+(?= \} from 'node:)/gm));
  const imported = (code.match(/(?<=^import \{)[^}]*(?=\} from 'taxilab)/gm) ?? []).flatMap((list) =>
    list.split(',').flatMap((item) => /^\w+$/.exec(item.trim()) ?? []),
  );
  const used = [...code.matchAll(/(?<![\w./])([a-z]+[A-Z]\w*)\b(?!:)(\()?/g)].flatMap(([text, name]) =>
    !own.has(name) && (text.endsWith('(') || exported?.has(name)) ? name : [],
  );
  return [...new Set([...imported, ...used])];
}
