// What `download` remembers, in a hidden folder beside the files: which are its own, and which version each one is.
import type { Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { writeFileWhole } from '../../core/files.js';

const FORMAT = 1;

/** How the server names one version of a file. */
export interface Version {
  etag?: string;
  modified?: string;
}

interface Saved extends Version {
  size: number;
  mtimeMs: number;
}

export interface Receipt {
  /** The file that is about to take its place, or has, and the one before it: a kill may leave either. */
  saved: Saved[];
  /** The version that the partial file is the start of. */
  partial?: Version;
}

export function workFolder(dir: string): string {
  return join(dir, '.taxilab-download');
}

export function partialPath(path: string): string {
  return join(workFolder(dirname(path)), `partial-${basename(path)}`);
}

function receiptPath(path: string): string {
  return join(workFolder(dirname(path)), `${basename(path)}.json`);
}

/** A receipt that is missing, damaged or of another format claims nothing. */
export async function readReceipt(path: string): Promise<Receipt> {
  try {
    const { format, saved, partial } = JSON.parse(await readFile(receiptPath(path), 'utf8')) as Receipt & {
      format: unknown;
    };
    return format === FORMAT && Array.isArray(saved) ? { saved, partial } : { saved: [] };
  } catch {
    return { saved: [] };
  }
}

export function writeReceipt(path: string, receipt: Receipt): Promise<void> {
  return writeFileWhole(receiptPath(path), JSON.stringify({ format: FORMAT, ...receipt }));
}

/** The receipt's entry for this file, if it is just as `download` left it. */
export function savedAs(receipt: Receipt, { size, mtimeMs }: Stats): Saved | undefined {
  return receipt.saved.find((saved) => saved.size === size && saved.mtimeMs === mtimeMs);
}
