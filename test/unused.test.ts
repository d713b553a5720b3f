import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SOURCE_FILES } from "#test/support/source-files.ts";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const manifest = readJson("package.json");
const commands = Object.values(manifest.scripts).join("\n");
const imports = SOURCE_FILES.flatMap((file) => file.imports);

/** Files that Remix, drizzle-kit or Vitest finds by their place, and whose exports it reads. */
const FOUND_BY_A_TOOL = /^app\/(routes\/|[^/]+$)|^db\/schema\/|\.test\.tsx?$|\.config\.[jt]s$/;

/** Files that are run or read by their path, which a command or another file then spells out. */
const isNamedByPath = (path) =>
  commands.includes(path) || SOURCE_FILES.some(({ text }) => text.includes(`"${path}"`));

const onlyAugmentsTypes = ({ exports, text }) => exports.length === 0 && /^declare /m.test(text);

const entryPoints = SOURCE_FILES.filter(
  (file) => FOUND_BY_A_TOOL.test(file.path) || isNamedByPath(file.path) || onlyAugmentsTypes(file),
).map(({ path }) => path);

function reachableFrom(paths) {
  const reached = new Set(paths);
  for (const path of reached) {
    for (const { from, to } of imports) if (from === path) reached.add(to);
  }
  return reached;
}

test("every file is used, and no file of the product by tests alone", () => {
  const isTest = (path) => path.startsWith("test/");
  const used = reachableFrom(entryPoints);
  const shipped = reachableFrom(entryPoints.filter((path) => !isTest(path)));

  const unused = SOURCE_FILES.map(({ path }) => path).filter(
    (path) => !(isTest(path) ? used : shipped).has(path),
  );

  expect(unused).toEqual([]);
});

/** A type that its own file's signatures use may be exported along with them. */
const isOwnType = ({ types, text }, name) =>
  types.includes(name) && text.match(new RegExp(`\\b${name}\\b`, "g")).length > 1;

test("every export is imported by another file", () => {
  const wanted = new Set(imports.flatMap(({ to, names }) => names.map((name) => `${to} ${name}`)));

  const unused = SOURCE_FILES.filter(
    ({ path }) => !entryPoints.includes(path) && !wanted.has(`${path} *`),
  )
    .flatMap((file) =>
      file.exports.filter((name) => !isOwnType(file, name)).map((name) => `${file.path} ${name}`),
    )
    .filter((exported) => !wanted.has(exported));

  expect(wanted.size).toBeGreaterThan(1000);
  expect(unused).toEqual([]);
});

test("every dependency is used", () => {
  const styles = [...readFileSync("app/styles.css", "utf8").matchAll(/@import "([^"]+)"/g)];
  const specifiers = [...imports.map(({ to }) => to), ...styles.map(([, specifier]) => specifier)];
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  const manifestOf = (name) => readJson(`node_modules/${name}/package.json`);

  const isImported = (name) => specifiers.some((one) => `${one}/`.startsWith(`${name}/`));
  const isRun = (name) => {
    const { bin = {} } = manifestOf(name);
    const programs = typeof bin === "string" ? [name] : Object.keys(bin);
    return programs.some((program) => commands.split(/\s/).includes(program));
  };
  const isTyping = (name) => name === "@types/node" || isImported(name.replace("@types/", ""));
  const peers = declared.filter(isImported).flatMap((name) => {
    const { peerDependencies = {}, peerDependenciesMeta = {} } = manifestOf(name);
    return Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer]?.optional);
  });

  const unused = declared.filter(
    (name) => !isImported(name) && !isRun(name) && !isTyping(name) && !peers.includes(name),
  );

  expect(unused).toEqual([]);
});
