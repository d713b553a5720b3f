import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

const isCode = (path) => /\.(tsx?|js)$/.test(path) && !path.includes("node_modules");

/** Every file of code in the project, with what it imports and the names that it exports. */
export const SOURCE_FILES = ["app", "db", "scripts", "test"]
  .flatMap((top) => readdirSync(top, { recursive: true }).map((path) => join(top, path)))
  .concat(readdirSync("."))
  .filter(isCode)
  .map(describeFile);

function describeFile(path) {
  const text = readFileSync(path, "utf8");
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);

  const declared = statements.filter(({ moduleSpecifier }) => moduleSpecifier);
  const imports = [
    ...declared.map((statement) => ({
      specifier: statement.moduleSpecifier.text,
      names: namesImportedBy(statement),
      isTypeOnly: statement.importClause?.isTypeOnly === true,
    })),
    ...[...text.matchAll(/\bimport\("([^"]+)"\)/g)].map(([, specifier]) => ({
      specifier,
      names: ["*"],
    })),
  ];

  return {
    path,
    text,
    exports: statements.flatMap(namesExportedBy),
    types: statements.filter(isType).map(({ name }) => name.text),
    imports: imports.map(({ specifier, ...rest }) => ({
      ...rest,
      from: path,
      isPackage: !/^[#.]/.test(specifier),
      to: specifier.startsWith(".") ? join(dirname(path), specifier) : specifier.replace(/^#/, ""),
    })),
  };
}

function isType(statement) {
  return ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
}

/** `*` stands for all of them. */
function namesImportedBy({ importClause, exportClause }) {
  const bindings = importClause?.namedBindings ?? exportClause;
  if (!bindings) return [];

  return bindings.elements?.map(({ propertyName, name }) => (propertyName ?? name).text) ?? ["*"];
}

function namesExportedBy(statement) {
  if (ts.isExportDeclaration(statement)) {
    return statement.exportClause.elements.map(({ name }) => name.text);
  }

  const has = (keyword) => statement.modifiers?.some(({ kind }) => kind === keyword);
  if (!has(ts.SyntaxKind.ExportKeyword) || has(ts.SyntaxKind.DefaultKeyword)) return [];

  const declarations = statement.declarationList?.declarations ?? [statement];
  return declarations.flatMap(
    ({ name }) => name.elements?.map((one) => one.name.text) ?? name.text,
  );
}
