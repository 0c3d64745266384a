// Where a cell's imports lead. Whatever a script in the notebook's folder would find comes first, and then taxilab's own.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { packageFile } from '../../core/package-files.js';

function find(specifier: string, folder: string): string | undefined {
  try {
    return createRequire(join(folder, 'cell.js')).resolve(specifier);
  } catch {
    return undefined;
  }
}

let library: string | undefined;

/** A file of the taxilab that cells import: the clone or the project that the notebook is in, or else the kernel's. */
export function libraryFile(...parts: string[]): string {
  if (library === undefined) {
    const entry = find('taxilab/notebook', process.cwd());
    library = entry === undefined ? packageFile() : resolve(entry, '..', '..', '..', '..');
  }
  return join(library, ...parts);
}

/** The path to use in place of an import by a file in `folder`, or `undefined` if it is to be found as usual. */
export function redirect(specifier: string, folder: string): string | undefined {
  // The compiler of cells is too old to read a package's `exports`, so it needs the path even where Node does not.
  if (/^taxilab(\/|$)/.test(specifier)) return find(specifier, libraryFile());
  if (specifier.startsWith('../dist/')) {
    const isBeside = ['', '.js'].some((ending) => existsSync(resolve(folder, specifier + ending)));
    return isBeside || folder !== process.cwd() ? undefined : libraryFile(specifier.slice('../'.length));
  }
  if (specifier !== 'danfojs-node' && specifier !== 'arquero') return undefined;
  if (find(specifier, folder) !== undefined) return undefined;
  if (specifier === 'danfojs-node') return find('taxilab/danfo', libraryFile());
  const manifest = find('arquero/package.json', libraryFile());
  return manifest && dirname(manifest);
}

/** Compiled code, with its imports redirected. */
export function withRedirects(javascript: string, folder: string): string {
  return javascript.replace(/\brequire\((["'])([^"'\n]+)\1\)/g, (call, _quote, specifier: string) => {
    const path = redirect(specifier, folder);
    return path === undefined ? call : `require(${JSON.stringify(path)})`;
  });
}
