// tslab's converter of cells to JavaScript. It takes no settings, so it is given a TypeScript that applies ours.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type TypeScript from '@tslab/typescript-for-tslab';
import type * as Tslab from 'tslab/dist/converter.js';
import { redirect } from './imports.js';
import { plainBuilder } from './plain-builder.js';
import { CELL_FILE, EARLIER_FILE, type Host, requireOfTslab, ts, TYPESCRIPT } from './typescript.js';

export interface ConverterSettings {
  /** Whether to notice changes in the files that cells import. */
  watches: boolean;
  /** Whether to load the packages under `@types`, Node's among them, which doubles the time to compile. */
  globalTypes: boolean;
}

export interface Converter extends Tslab.Converter {
  /** The program of the cell that was converted last. */
  program(): TypeScript.Program;
}

/** @param mayHaveMoved Whether files may have come or gone since the last program. */
function findImports(host: Host, mayHaveMoved: () => boolean): void {
  const options = { ...host.options };
  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
  const isFixed = (file: string) => file.endsWith('.d.ts') && !file.endsWith(EARLIER_FILE);
  host.getModuleResolutionCache = () => cache;
  host.hasInvalidatedResolutions = (file) => mayHaveMoved() && !isFixed(file);
  host.resolveModuleNameLiterals = (literals, file) =>
    literals.map(({ text }) => {
      // Cells don't check declarations, so they need no mended copy of Arquero's: taxilab's tables are those of `arquero`.
      const isCopy = text.endsWith('/arquero/index.js');
      const [name, from] = isCopy ? ['arquero', resolve(CELL_FILE)] : [text, file];
      const specifier = redirect(name, resolve(dirname(from))) ?? name;
      return ts.resolveModuleName(specifier, from, options, host, isFixed(from) ? cache : undefined);
    });
  // Left to itself, TypeScript would watch every place where it had looked for these in vain.
  const typeCache = ts.createTypeReferenceDirectiveResolutionCache(process.cwd(), (name) => name);
  host.resolveTypeReferenceDirectiveReferences = (references, file) =>
    references.map((reference) => {
      const name = typeof reference === 'string' ? reference : reference.fileName;
      return ts.resolveTypeReferenceDirective(name, file, host.options, host, undefined, typeCache);
    });
}

/** A value reaches the next cell by a declaration of its type, so every type must have a name that can be written. */
function nameAllTypes(host: Host): void {
  // Only in this mode does TypeScript write a path through node_modules. `findImports` keeps to the usual one.
  host.options.moduleResolution = ts.ModuleResolutionKind.Classic;
  const readFile = host.readFile.bind(host);
  host.readFile = (path, encoding) => {
    const text = readFile(path, encoding);
    if (!/\/dist\/lib\/.*\.d\.ts$/.test(path)) return text;
    return text?.replace(/^(interface|type|declare (abstract class|class|const|enum)) /gm, 'export $&');
  };
}

/** A cell with `await (…)` is parsed twice, and TypeScript would name its types from the first copy, which has no path. */
function forgetFirstParse(host: Host): void {
  const afterProgramCreate = host.afterProgramCreate?.bind(host);
  host.afterProgramCreate = (builder) => {
    for (const name of host.rootFiles) Reflect.deleteProperty(builder.getSourceFile(name) ?? {}, 'original');
    afterProgramCreate?.(builder);
  };
}

function chooseGlobalTypes({ options }: Host, wanted: boolean): void {
  if (!wanted) options.types = [];
  // tslab looks for Node's types in its own folder, but npm may have put them higher up.
  if (options.typeRoots?.some((root) => existsSync(join(root, 'node')))) return;
  options.typeRoots?.push(resolve(requireOfTslab.resolve('@types/node/package.json'), '..', '..'));
}

/** A fresh copy of tslab's module, which sees TypeScript with these changes. */
function converterModuleWith(changes: object): typeof Tslab {
  const path = requireOfTslab.resolve('./converter.js');
  const loaded = requireOfTslab.cache[TYPESCRIPT] as { exports: object };
  Reflect.deleteProperty(requireOfTslab.cache, path);
  loaded.exports = { ...ts, ...changes };
  try {
    return requireOfTslab(path) as typeof Tslab;
  } finally {
    loaded.exports = ts;
  }
}

export function createConverter({ watches, globalTypes }: ConverterSettings): Converter {
  if (!watches) ts.sys.watchFile = ts.sys.watchDirectory = () => ({ close: () => undefined });
  let program: TypeScript.Program;
  // tslab makes two programs of a cell, and the second can take over all that the first has found.
  let isSecond = false;
  let isConverting = false;
  const converter = converterModuleWith({
    createWatchProgram(host: Host) {
      findImports(host, () => !isSecond);
      nameAllTypes(host);
      forgetFirstParse(host);
      chooseGlobalTypes(host, globalTypes);
      host.createProgram = (...parts) => {
        const builder = plainBuilder(...parts);
        [program, isSecond] = [builder.getProgram(), isConverting];
        return builder;
      };
      return ts.createWatchProgram(host);
    },
    // tslab takes the `low` of `const { low: least } = fence` for an earlier cell's variable, and crashes.
    visitEachChild(node: TypeScript.Node, visit: TypeScript.Visitor, context: TypeScript.TransformationContext) {
      const key = ts.isBindingElement(node) ? node.propertyName : undefined;
      return ts.visitEachChild(node, (child) => (child === key && ts.isIdentifier(key) ? key : visit(child)), context);
    },
  }).createConverter();
  function convert(declarations: string, source: string) {
    isConverting = true;
    try {
      return converter.convert(declarations, source);
    } finally {
      isConverting = isSecond = false;
    }
  }
  return { ...converter, convert, program: () => program };
}
