import { dirname } from 'node:path';
import type { ConvertResult, Diagnostic } from 'tslab/dist/converter.js';
import { type Converter, createConverter } from './converter.js';
import { withRedirects } from './imports.js';
import { namesRead } from './names.js';

export interface CompiledCell extends ConvertResult {
  /** The values that it defines. Its code touches none of them before it has the value. */
  defines: string[];
  /** The values of earlier cells that it reads. */
  reads: string[];
}

/** How TypeScript's output starts: `exports.a = exports.b = void 0;`, for all that a cell defines. */
const PRELUDE = /(?<="__esModule".*\n)(?:(?:exports\.\S+ = )+void 0;\n)+/;

function compileWith(converter: Converter, declarations: string, source: string): CompiledCell {
  const result = converter.convert(declarations, source);
  if (!result.output) return { ...result, diagnostics: result.diagnostics.map(reworded), defines: [], reads: [] };
  const defines = PRELUDE.exec(result.output)?.[0].match(/(?<=exports\.)\S+/g) ?? [];
  const reads = namesRead(converter.program());
  const last = result.lastExpressionVar && `exports.${result.lastExpressionVar}`;
  const output = [
    // tslab leaves an earlier cell's `k` unbound in the shorthand `{ k }`, so bind those names around the cell.
    `var { ${reads.join(', ')} } = exports; {`,
    withRedirects(result.output, process.cwd()).replace(PRELUDE, ''),
    last ? `;${last} = await ${last}; }` : '}',
  ];
  const sideOutputs = result.sideOutputs?.map(({ path, data }) => ({ path, data: withRedirects(data, dirname(path)) }));
  // tslab doesn't see `await (…)` or `for await`, so every cell is taken to wait.
  return { ...result, output: output.join(' '), sideOutputs, hasToplevelAwait: true, defines, reads };
}

/** TypeScript's advice on imports is about settings that a notebook doesn't have. */
function reworded(diagnostic: Diagnostic): Diagnostic {
  const messageText = diagnostic.messageText
    .replace(/ Did you mean to set the 'moduleRes.*/, '')
    .replace(/^An import path can only end with a ('.+?') extension when.*/, 'Leave the $1 out of this import.');
  return { ...diagnostic, messageText };
}

/** Compiles cells, each against the declarations of those before it. */
export class Compiler {
  private readonly prepared = new Map<string, CompiledCell>();
  private readonly lean: Converter | undefined;
  private full: Converter | undefined;

  /** @param interactive Whether a person may be typing, who wants completion and may change the files that cells import. */
  constructor(private readonly interactive: boolean) {
    if (interactive) this.full = this.whole();
    else this.lean = createConverter({ watches: false, globalTypes: false });
  }

  /** The converter that knows Node's globals too. */
  whole(): Converter {
    return (this.full ??= createConverter({ watches: this.interactive, globalTypes: true }));
  }

  /** Compiles a notebook's cells ahead of their turn. */
  prepare(sources: readonly string[]): void {
    let declarations = '';
    for (const source of sources) {
      const cell = this.compile(declarations, source);
      // It may be sound in its turn, as when it imports a module that an earlier cell defines.
      if (cell.diagnostics.length > 0) return;
      this.prepared.set(JSON.stringify([declarations, source]), cell);
      declarations = cell.declOutput ?? '';
    }
  }

  compile(declarations: string, source: string): CompiledCell {
    const quick =
      this.prepared.get(JSON.stringify([declarations, source])) ??
      (this.lean && !this.full ? compileWith(this.lean, declarations, source) : undefined);
    // A cell that names `console` or `process`, or that is simply wrong, is left to the whole compiler.
    return quick?.diagnostics.length === 0 ? quick : compileWith(this.whole(), declarations, source);
  }
}
