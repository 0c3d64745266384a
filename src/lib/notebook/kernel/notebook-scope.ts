// What a notebook's cells have defined, and the running of one more on tslab's executor.
import { format } from 'node:util';
import type { Converter } from 'tslab/dist/converter.js';
import { createExecutor, type Executor } from 'tslab/dist/executor.js';
import { JupyterHandlerImpl } from 'tslab/dist/jupyter.js';
import { type CompiledCell, Compiler } from './compiler.js';
import { failureOf, plainFailure } from './failure.js';
import { importsOf } from './names.js';
import type { RunningCell } from './running-cell.js';
import { type Scope, showValue } from './scope.js';

/** What became of one piece of code. */
interface Outcome {
  compiled?: CompiledCell;
  /** The lacking names that kept it from running. */
  needs: string[];
  typeErrors: string[];
  thrown: unknown[];
  lastValue?: unknown;
}

export class NotebookScope implements Scope {
  readonly compiler: Compiler;
  private readonly executor: Executor;
  /** The types of all that is defined. tslab would forget those of a cell that lacked its data. */
  private declarations = '';
  /** The names that were left unset for lack of data. */
  private readonly lacking = new Set<string>();
  private outcome: Outcome = { needs: [], typeErrors: [], thrown: [] };

  constructor(interactive: boolean) {
    const compiler = (this.compiler = new Compiler(interactive));
    const converter: Converter = {
      convert: (_declarations, source) => this.compile(source),
      inspect: (_declarations, ...place) => compiler.whole().inspect(this.declarations, ...place),
      complete: (_declarations, ...place) => compiler.whole().complete(this.declarations, ...place),
      addModule: (...module) => compiler.whole().addModule(...module),
      close: () => undefined,
    };
    const converters = { node: converter, browser: converter, close: () => undefined };
    this.executor = createExecutor(process.cwd(), converters, {
      log: (value: unknown) => (this.outcome.lastValue = value),
      error: (...parts: unknown[]) =>
        parts.length > 1 ? this.outcome.typeErrors.push(format(...parts)) : this.outcome.thrown.push(parts[0]),
    });
  }

  async run(code: string, cell: RunningCell): Promise<void> {
    const { compiled, needs, typeErrors, thrown, lastValue } = await this.execute(code, cell);
    if (typeErrors.length > 0) cell.fail(plainFailure('CompileError', typeErrors.join('\n')));
    for (const error of thrown) cell.report(error);
    if (!compiled || typeErrors.length > 0 || (thrown.length > 0 && cell.failure)) return;

    this.declarations = compiled.declOutput ?? '';
    const isCutShort = needs.length > 0 || thrown.length > 0;
    for (const name of compiled.defines) {
      if (isCutShort) this.lacking.add(name);
      else this.lacking.delete(name);
    }
    if (needs.length > 0) cell.passOver(needs);
    // Imports need no data, and later cells may count on them.
    const imports = isCutShort ? importsOf(code) : '';
    if (imports !== '' && imports !== code) await this.run(imports, cell);
    if (lastValue === undefined) return;
    await showValue(lastValue).catch((error: unknown) => {
      cell.report(error);
    });
  }

  interrupt(): void {
    this.executor.interrupt();
  }

  answer(type: string, content: object): object | undefined {
    const tslab = new JupyterHandlerImpl(this.executor, false);
    const place = content as { code: string; cursor_pos: number; detail_level: 0 };
    switch (type) {
      case 'kernel_info_request':
        return tslab.handleKernel();
      case 'is_complete_request':
        return tslab.handleIsComplete(place);
      case 'inspect_request':
        return tslab.handleInspect(place);
      case 'complete_request':
        return tslab.handleComplete(place);
      default:
        return undefined;
    }
  }

  private compile(source: string): CompiledCell {
    const { locals } = this.executor;
    const compiled = (this.outcome.compiled = this.compiler.compile(this.declarations, source));
    this.outcome.needs = compiled.reads.filter((name) => this.lacking.has(name) && !Object.hasOwn(locals, name));
    for (const name of compiled.defines) Reflect.deleteProperty(locals, name);
    return this.outcome.needs.length > 0 ? { ...compiled, output: undefined } : compiled;
  }

  private async execute(code: string, cell: RunningCell): Promise<Outcome> {
    const outcome: Outcome = (this.outcome = { needs: [], typeErrors: [], thrown: [] });
    const execute = (source: string) =>
      this.executor.execute(source).catch((error: unknown) => {
        outcome.typeErrors.push(`tslab can't compile this cell: ${failureOf(error).evalue}`);
        return false;
      });
    // tslab's handler points the console and its display API at this cell. A new one has no queue of its own to drop.
    await new JupyterHandlerImpl({ ...this.executor, execute }, false).handleExecute(
      { code, silent: false, store_history: false, user_expressions: {} },
      (name, text) => {
        cell.output('stream', { name, text });
      },
      (data, update) => {
        cell.output(update ? 'update_display_data' : 'display_data', data);
      },
    );
    return outcome;
  }
}
