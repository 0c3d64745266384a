// The TypeScript that comes with tslab.
import { createRequire } from 'node:module';
import type TypeScript from '@tslab/typescript-for-tslab';

export type Host = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;

export const requireOfTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));
export const TYPESCRIPT = requireOfTslab.resolve('@tslab/typescript-for-tslab');
export const ts = requireOfTslab(TYPESCRIPT) as typeof TypeScript;

/** tslab's files, which are in memory: the cell, and the declarations of all that earlier cells defined. */
export const CELL_FILE = '__tslab__.ts';
export const EARLIER_FILE = '__prev__.d.ts';
