import fs from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const has = (node, kind) =>
  ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((each) => each.kind === kind);

function membersOf(node) {
  const fromConstructor = node.members
    .filter(ts.isConstructorDeclaration)
    .flatMap(({ parameters }) =>
      parameters.filter((each) => ts.isParameterPropertyDeclaration(each, each.parent)),
    );
  return [...node.members, ...fromConstructor]
    .filter((member) => member.name && !has(member, ts.SyntaxKind.PrivateKeyword))
    .map((member) => member.name.getText());
}

/** The public members of the imported class that it extends. */
function inheritedBy(node, path: string): string[] {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return node.parent.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ importClause, moduleSpecifier }) => {
      const imported = importClause?.namedBindings?.elements?.find(
        ({ name }) => name.text === base?.expression.text,
      );
      if (!imported) return [];
      const prefix = `${(imported.propertyName ?? imported.name).text}.`;
      return exportsOf(join(path, '..', `${moduleSpecifier.text}.ts`))
        .filter((each) => each.startsWith(prefix))
        .map((each) => each.slice(prefix.length));
    });
}

/** What a module exports, and as `Class.member` the public members of its classes. */
export function exportsOf(path: string): string[] {
  if (!fs.existsSync(path)) return [];
  const source = ts.createSourceFile(path, fs.readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  return source.statements.flatMap((node: any) => {
    if (ts.isExportDeclaration(node) && !node.exportClause)
      return exportsOf(join(path, '..', `${(node.moduleSpecifier as any).text}.ts`));
    if (ts.isExportDeclaration(node) && node.exportClause && ts.isNamedExports(node.exportClause)) {
      const from =
        node.moduleSpecifier && exportsOf(join(path, '..', `${(node.moduleSpecifier as any).text}.ts`));
      return node.exportClause.elements.flatMap(({ name, propertyName = name }) => [
        name.text,
        ...(from ?? [])
          .filter((each) => each.startsWith(`${propertyName.text}.`))
          .map((each) => name.text + each.slice(propertyName.text.length)),
      ]);
    }
    if (!has(node, ts.SyntaxKind.ExportKeyword)) return [];
    if (ts.isVariableStatement(node))
      return node.declarationList.declarations.map(({ name }) => name.getText());
    const name = node.name.text;
    if (!ts.isClassDeclaration(node)) return [name];
    return [name, ...[...membersOf(node), ...inheritedBy(node, path)].map((member) => `${name}.${member}`)];
  });
}
