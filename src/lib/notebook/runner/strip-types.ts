// Turns a notebook's cells into JavaScript without checking their types, which is nearly all the work of compiling them.
import type TypeScript from '@tslab/typescript-for-tslab';
import type { StrippedCell } from '../kernel/messages.js';
import { namesRead } from '../kernel/names.js';
import { EARLIER_FILE, ts } from '../kernel/typescript.js';

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  noLib: true,
  noResolve: true,
  types: [],
};

function namesIn(binding: TypeScript.BindingName): string[] {
  if (ts.isIdentifier(binding)) return [binding.text];
  return binding.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

function declaredBy(statement: TypeScript.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap((one) => namesIn(one.name));
  const isNamed = ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement);
  return isNamed && statement.name ? [statement.name.text] : [];
}

function importedBy(statement: TypeScript.Statement): StrippedCell['imports'] {
  if (!ts.isImportDeclaration(statement) || !statement.importClause) return [];
  const from = (statement.moduleSpecifier as TypeScript.StringLiteral).text;
  const { name, namedBindings: bound } = statement.importClause;
  const first = name ? [{ name: name.text, from, member: 'default' }] : [];
  if (!bound) return first;
  if (ts.isNamespaceImport(bound)) return [...first, { name: bound.name.text, from }];
  const members = bound.elements.map((one) => ({
    name: one.name.text,
    from,
    member: (one.propertyName ?? one.name).text,
  }));
  return [...first, ...members];
}

/** Each value is handed on as soon as it is made, since the rest of the cell may lack its data, and again at the end. */
function bodyOf(file: TypeScript.SourceFile): string {
  const handOn = (names: string[]) => names.map((name) => `this.${name} = ${name};`).join(' ');
  const statements = file.statements.filter((statement) => !ts.isImportDeclaration(statement));
  const last = statements.slice(-1).find(ts.isExpressionStatement);
  const lines = statements.map((statement) =>
    statement === last
      ? `const lastOfCell = (${last.expression.getText(file)});`
      : `${statement.getText(file)}; ${handOn(declaredBy(statement))}`,
  );
  const source = [...lines, handOn(statements.flatMap(declaredBy)), last ? 'return lastOfCell;' : ''].join('\n');
  const { outputText } = ts.transpileModule(`async () => {\n${source}\n}`, { compilerOptions: OPTIONS });
  return outputText.slice(outputText.indexOf('{') + 1, outputText.lastIndexOf('}'));
}

/** For cells that are known to be sound: a test runs taxilab's own through the whole compiler. */
export function stripTypes(sources: readonly string[]): StrippedCell[] {
  const parse = (name: string, text: string) => ts.createSourceFile(name, text, OPTIONS.target, true);
  const cells = sources.map((source, at) => parse(`cell-${at}.ts`, `export {};\n${source}`));
  const names = new Set(cells.flatMap(({ statements }) => statements.flatMap(declaredBy)));
  const files = [parse(EARLIER_FILE, [...names].map((name) => `declare var ${name}: any;`).join('')), ...cells];
  const host = ts.createCompilerHost(OPTIONS);
  host.getSourceFile = (name) => files.find(({ fileName }) => fileName === name);
  const program = ts.createProgram(
    files.map(({ fileName }) => fileName),
    OPTIONS,
    host,
  );
  return cells.map((file, at) => ({
    imports: file.statements.flatMap(importedBy),
    defines: file.statements.flatMap(declaredBy),
    reads: namesRead(program, file.fileName, names),
    body: bodyOf(parse(file.fileName, sources[at])),
  }));
}
