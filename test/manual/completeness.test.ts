import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { ENDPOINTS } from "#app/api/endpoints.ts";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { catalogFileSchema } from "#app/core/catalog/schema.ts";
import { PROBES } from "#app/core/stripe/permissions.server.ts";
import { WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { settingsSchema } from "#app/platform/runtime/settings.ts";
import { examplesIn, PAGES, read } from "./pages.ts";

const [CATALOG] = examplesIn("docs/configuration.md", "yaml").map((text) => parse(text));

const firstCellsOf = (page) => read(page).match(/^\| .*? \|/gm);

function commandsOffered() {
  const modules = import.meta.glob(["../../scripts/cli/*.ts", "!**/main.ts"], { eager: true });

  return Object.values(modules)
    .flatMap((exported) => Object.entries(exported))
    .filter(([name]) => name.endsWith("Command"))
    .map(([, create]) => create())
    .flatMap((command) => (command.commands.length > 0 ? command.commands : [command]));
}

test("the manual explains every setting, and no other", () => {
  const explained = ["docs/configuration.md", "docs/security.md"]
    .flatMap(firstCellsOf)
    .flatMap((cell) => cell.match(/(?<=`)[A-Z_]+(?=`)/g) ?? []);

  expect(explained.sort()).toEqual(Object.keys(settingsSchema.shape).sort());
});

test("the manual lists every command, and no other", () => {
  const listed = firstCellsOf("docs/reference/commands.md").flatMap(
    (cell) => cell.match(/(?<=`)[a-z]+( [a-z]+)?/)?.[0] ?? [],
  );
  const offered = commandsOffered().map((command) =>
    [command.parent?.name(), command.name()].join(" ").trim(),
  );

  expect(new Set(listed)).toEqual(new Set(offered));
});

test("the manual names every flag, and no other", () => {
  const named = ["docs/reference/commands.md", "docs/reference/webhooks.md"].flatMap((page) =>
    read(page).match(/--[a-z][a-z-]+/g),
  );
  const offered = commandsOffered().flatMap(({ options }) => options.map(({ long }) => long));

  expect(new Set(named)).toEqual(new Set([...offered, "--help"]));
});

test("the manual names every route", () => {
  const named = read("docs/reference/api.md").match(/\/[\w/:]+(?=`)/g);
  const paths = ENDPOINTS.map(({ path }) => path.replace("/api/v1", ""));

  expect(paths.filter((path) => !named.includes(path))).toEqual([]);
});

test("the manual asks Stripe for the events that are needed, and no other", () => {
  const [list] = /^- Subscriptions:.*?\n\n/ms.exec(read("docs/connecting.md"));

  expect(new Set(list.match(/(?<=`)[a-z_.]+(?=`)/g))).toEqual(new Set(WANTED_EVENTS));
});

test("the manual asks for every permission that doctor tries", () => {
  const named = firstCellsOf("docs/connecting.md").flatMap((cell) => cell.split(/ *[|,] */));

  expect(PROBES.map(({ resource }) => resource).filter((one) => !named.includes(one))).toEqual([]);
});

test("every example of inspector.yaml is a sound catalogue, or a section of one", () => {
  const outcomes = PAGES.flatMap((page) => examplesIn(page, "yaml")).map((example) =>
    parseCatalog(stringify({ ...CATALOG, ...parse(example) })),
  );

  expect(outcomes.length).toBeGreaterThan(1);
  expect(outcomes.filter(({ ok }) => !ok)).toEqual([]);
});

test("the values that the manual gives as defaults are the defaults", () => {
  const { features, plans, addons } = CATALOG;
  const bare = { features, plans, addons, policy: { default_plan: "free" } };

  expect(catalogFileSchema.parse(CATALOG)).toEqual(catalogFileSchema.parse(bare));
});
