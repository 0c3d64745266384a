import { basename, dirname } from 'node:path';
import { fingerprint } from '../../core/fingerprint.js';
import { isUrl } from '../../core/location.js';

/** A file as a listing gives it: on this machine, in a bucket or in a zip archive. */
export interface Listed {
  path: string;
  bytes: number;
  /** Its size and times, by which a change is noticed. */
  stamp: string;
  /** Stands for the bytes of a file that isn't fetched to be compared. */
  digest?: string;
  /** The archive that holds it, its name there, and its share of what the archive may unpack to. */
  archive?: { path: string; member: string; most: number };
  /** Why it isn't read, where that is known without opening it. */
  refusal?: { problem: string; remedy: string };
}

/** A file that is to be read, or to be listed as skipped. */
export interface Found extends Listed {
  /** True if it is skipped should it hold no trips: a zone file, or one in a folder whose name doesn't promise them. */
  guessed: boolean;
  /** The folder of the Delta or partitioned table that it is a part of. */
  table?: string;
  /** The values that its folders, or its table's log, give to all its rows. */
  partition?: Partition;
}

export type Partition = Record<string, string | null>;

export interface Source extends Found {
  /** Its name, with as many folders as tell it from the others. */
  name: string;
}

/** A file that a path comes to, with the names that lead to it from there: none if it was named itself. */
export interface Match {
  file: Listed;
  below: string[];
}

/** Where listed files are. */
export interface FileTree {
  /** All the files below a folder. Nothing if there is no such folder. */
  list(folder: string): Promise<Listed[]>;
  /** A path of this machine with the file's bytes. If it must be copied for that, it is `copy`. */
  fetch(file: Listed, copy: string): Promise<string>;
}

export function parentOf(path: string): string {
  return isUrl(path) ? path.replace(/(?<!\/)\/[^/]*$/, '') : dirname(path);
}

export function nameOf(path: string): string {
  return isUrl(path) ? path.slice(path.lastIndexOf('/') + 1) : basename(path);
}

/** The same bytes in another partition are other trips. */
export function digestIn(partition: Partition | undefined, digest: string): string {
  return partition ? fingerprint([digest, partition]) : digest;
}

/** Stands for a file or a folder that is not read. */
export function refused(path: string, problem: string, remedy: string): Listed {
  return { path, bytes: 0, stamp: '', digest: fingerprint(path), refusal: { problem: `${path} ${problem}.`, remedy } };
}
