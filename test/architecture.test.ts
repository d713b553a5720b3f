import { expect, test } from "vitest";
import { SOURCE_FILES } from "#test/support/source-files.ts";

/** A file may import from its own layer or a lower one. Every other folder of `app` is a feature. */
const LAYERS = { db: 0, values: 1, runtime: 2, ui: 3, api: 6, routes: 6, server: 7, scripts: 8 };
const FEATURE = 4;

const areaOf = (path) => {
  const [top, folder, ...rest] = path.split("/");
  if (top !== "app") return top;
  return rest.length > 0 ? folder : "routes";
};
const layerOf = (path) => LAYERS[areaOf(path)] ?? FEATURE;

const imports = SOURCE_FILES.filter(({ path }) => /^(app|db|scripts)\//.test(path)).flatMap(
  (file) => file.imports,
);

// A table names the type of the JSON that it stores, which costs nothing at run time.
const internal = imports.filter(
  ({ from, isPackage, isTypeOnly }) => !isPackage && !(isTypeOnly && from.startsWith("db/")),
);

const listed = (faults) => faults.map(({ from, to }) => `${from} imports ${to}`);

test("imports run one way", () => {
  expect(internal.length).toBeGreaterThan(1000);
  expect(listed(internal.filter(({ from, to }) => layerOf(to) > layerOf(from)))).toEqual([]);
});

test("features form no cycle", () => {
  let edges = internal
    .map(({ from, to }) => [areaOf(from), areaOf(to)])
    .filter(([from, to]) => from !== to);

  // An area that imports nothing is in no cycle. What cannot be peeled off that way is in one.
  for (let before = 0; before !== edges.length; ) {
    before = edges.length;
    const importers = new Set(edges.map(([from]) => from));
    const imported = new Set(edges.map(([, to]) => to));
    edges = edges.filter(([from, to]) => importers.has(to) && imported.has(from));
  }

  expect([...new Set(edges.map((edge) => edge.join(" imports ")))]).toEqual([]);
});

test("only billing imports the Stripe SDK", () => {
  const strays = imports.filter(
    ({ from, to }) => to === "stripe" && from.startsWith("app/") && areaOf(from) !== "billing",
  );

  expect(listed(strays)).toEqual([]);
});

test("Remix stays in routes, components and the console's plumbing", () => {
  const mayUseRemix =
    /^app\/(routes|ui|console|server)\/|\/components\/|\/use-|^app\/[^/]+$|^scripts\/dev/;
  const strays = imports.filter(
    ({ from, to }) => to.startsWith("@remix-run/") && !mayUseRemix.test(from),
  );

  expect(listed(strays)).toEqual([]);
});
