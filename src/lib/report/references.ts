import { readFile } from 'node:fs/promises';
import { packageFile } from '../core/package-files.js';

export interface Reference {
  key: string;
  /** Each as `Surname, Given names`. */
  authors: string[];
  year: string;
  title: string;
  /** The journal, the proceedings or the publisher, with volume and pages. */
  source: string;
}

/** The report's bibliography, by author. That file keeps one field a line, so this is no general BibTeX parser. */
export async function readReferences(): Promise<Reference[]> {
  const text = await readFile(packageFile('report', 'references.bib'), 'utf8');
  const references = [...text.matchAll(/^@\w+\{(\w+),$(.*?)^\}/gms)].map(([, key, body]) => {
    const fields = new Map([...body.matchAll(/^ +(\w+) = \{(.*)\},$/gm)].map(([, name, value]) => [name, value]));
    const field = (name: string) => (fields.get(name) ?? '').replace(/[{}\\]/g, '').replace('--', '–');
    const source = ['journal', 'booktitle', 'publisher', 'volume', 'pages'].map(field).filter(Boolean).join(', ');
    return { key, authors: field('author').split(' and '), year: field('year'), title: field('title'), source };
  });
  return references.sort((a, b) => `${a.authors[0]}${a.year}`.localeCompare(`${b.authors[0]}${b.year}`, 'en'));
}
