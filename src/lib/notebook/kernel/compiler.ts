// tslab's compiler of cells, with the library in reach from any folder.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { type Converter, type ConvertResult, createConverter } from 'tslab/dist/converter.js';
import { packageFile } from '../package-files.js';

/** The part of the compiler's view of the disk that is changed here. */
interface CompilerSystem {
  readFile: (path: string, encoding?: string) => string | undefined;
  fileExists: (path: string) => boolean;
  directoryExists: (path: string) => boolean;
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
    /\brequire\("(\.\.\/dist\/[^"]+)"\)/g,
    (_call, path: string) => `require(${JSON.stringify(inLibrary(resolve(path)))})`,
  );
}

export interface Compiler extends Converter {
  /** Compiles a notebook's cells ahead of their turn. */
  prepare(sources: readonly string[]): void;
}

/**
 * @param watch Whether to notice changes to the files that cells import.
 * @param earlierNames The names that earlier cells have defined.
 */
export function createCompiler(watch: boolean, earlierNames: () => string[]): Compiler {
  const { readFile, fileExists, directoryExists } = system;
  system.readFile = (path, encoding) => readFile(inLibrary(path), encoding);
  system.fileExists = (path) => fileExists(inLibrary(path));
  system.directoryExists = (path) => directoryExists(inLibrary(path));
  if (!watch) system.watchFile = system.watchDirectory = () => ({ close: () => undefined });

  const converter = createConverter();
  const prepared = new Map<string, ConvertResult>();
  const keyOf = (declarations: string, source: string) => JSON.stringify([declarations, source]);
  return {
    ...converter,
    prepare(sources) {
      let declarations = '';
      for (const source of sources) {
        const result = converter.convert(declarations, source);
        prepared.set(keyOf(declarations, source), result);
        if (result.diagnostics.length > 0) return;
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
