// What a cell takes from earlier cells, as the compiler sees it.
import type TypeScript from '@tslab/typescript-for-tslab';
import { CELL_FILE, EARLIER_FILE, ts } from './typescript.js';

function isAssigned(node: TypeScript.Node): boolean {
  const { parent } = node;
  return (
    ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}

/**
 * The earlier cells' values that the program's cell reads. A property, a type or a local of the same name is none.
 * @param among The only names to look up, if they are known.
 */
export function namesRead(program: TypeScript.Program, file = CELL_FILE, among?: ReadonlySet<string>): string[] {
  const checker = program.getTypeChecker();
  const names = new Set<string>();
  const isEarlier = (declaration: TypeScript.Declaration) =>
    declaration.getSourceFile().fileName.endsWith(EARLIER_FILE);

  function visit(node: TypeScript.Node): void {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    ts.forEachChild(node, visit);
    // The name that tslab gives to the last value has no place in the text.
    if (!ts.isIdentifier(node) || node.pos < 0 || among?.has(node.text) === false) return;
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    if (!symbol?.declarations?.some(isEarlier) || symbol.flags & ts.SymbolFlags.ClassMember) return;
    if (!isAssigned(node)) names.add(node.text);
  }

  const cell = program.getSourceFiles().find(({ fileName }) => fileName.endsWith(file));
  cell?.statements.forEach(visit);
  return [...names];
}

/** A cell's import statements alone. */
export function importsOf(source: string): string {
  const file = ts.createSourceFile(CELL_FILE, source, ts.ScriptTarget.Latest);
  const imports = file.statements.filter(ts.isImportDeclaration);
  return imports.map((statement) => statement.getText(file)).join('\n');
}
