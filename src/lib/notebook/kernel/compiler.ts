// tslab's compiler of cells, with the library in reach from any folder.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { type Converter, type ConvertResult, createConverter } from 'tslab/dist/converter.js';
import { packageFile } from '../../core/package-files.js';

/** The part of the compiler's view of the disk that is changed here. */
interface CompilerSystem {
  readFile: (path: string, encoding?: string) => string | undefined;
  fileExists: (path: string) => boolean;
  directoryExists: (path: string) => boolean;
  getDirectories: (path: string) => string[];
  watchFile: () => { close(): void };
  watchDirectory: () => { close(): void };
}

const requireOfTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));
const { sys: system } = requireOfTslab('@tslab/typescript-for-tslab') as { sys: CompilerSystem };

/** Notebooks import `../dist/…`. Where a copy of one has no such file beside it, that means this package's. */
function inLibrary(path: string): string {
  const inside = relative(resolve('..', 'dist'), path);
  const isOutside = inside.startsWith('..') || isAbsolute(inside);
  return isOutside || existsSync(path) ? path : join(packageFile('dist'), inside);
}

function importFromLibrary(javascript: string): string {
  return javascript.replace(
    /\brequire\(["'](\.\.\/dist\/[^"']+)["']\)/g,
    (_call, path: string) => `require(${JSON.stringify(inLibrary(resolve(path)))})`,
  );
}

export interface Compiler extends Converter {
  /** Compiles a notebook's cells ahead of their turn. */
  prepare(sources: readonly string[]): void;
}

/** A compiler that doesn't load the packages under `@types`, Node's among them, which halves the time to compile. */
function createLeanConverter(): Converter {
  const { getDirectories } = system;
  system.getDirectories = (path) => (basename(path) === '@types' ? [] : getDirectories(path));
  const lean = createConverter();
  let full: Converter | undefined;
  const complete = () => {
    system.getDirectories = getDirectories;
    return (full ??= createConverter());
  };
  return {
    ...lean,
    addModule: (...module) => complete().addModule(...module),
    convert(declarations, source) {
      const result = full ? undefined : lean.convert(declarations, source);
      // A cell that names `console` or `process`, or that is simply wrong, is left to the whole compiler.
      return result?.diagnostics.length === 0 ? result : complete().convert(declarations, source);
    },
  };
}

/**
 * @param interactive Whether a person is typing, who wants completion and may change the files that cells import.
 * @param earlierNames The names that earlier cells have defined.
 */
export function createCompiler(interactive: boolean, earlierNames: () => string[]): Compiler {
  const { readFile, fileExists, directoryExists } = system;
  system.readFile = (path, encoding) => readFile(inLibrary(path), encoding);
  system.fileExists = (path) => fileExists(inLibrary(path));
  system.directoryExists = (path) => directoryExists(inLibrary(path));
  if (!interactive) system.watchFile = system.watchDirectory = () => ({ close: () => undefined });

  const converter = interactive ? createConverter() : createLeanConverter();
  const prepared = new Map<string, ConvertResult>();
  const keyOf = (declarations: string, source: string) => JSON.stringify([declarations, source]);
  return {
    ...converter,
    prepare(sources) {
      let declarations = '';
      for (const source of sources) {
        const result = converter.convert(declarations, source);
        // It may be sound in its turn, as when it imports a module that an earlier cell defines.
        if (result.diagnostics.length > 0) return;
        prepared.set(keyOf(declarations, source), result);
        declarations = result.declOutput ?? '';
      }
    },
    convert(declarations, source) {
      const result = prepared.get(keyOf(declarations, source)) ?? converter.convert(declarations, source);
      if (!result.output) return result;
      // tslab leaves an earlier cell's `k` unbound in the shorthand `{ k }`, so bind those names around the cell.
      const names = earlierNames().filter((name) => name !== 'default');
      return { ...result, output: `var { ${names.join(', ')} } = exports; { ${importFromLibrary(result.output)}\n}` };
    },
  };
}
