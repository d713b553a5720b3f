import { expect, test } from "vitest";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import { catalogFile } from "#test/support/catalog.ts";

const read = (content) => readCatalogFile(catalogFile(content)).catalog;

test("a line in another encoding does not garble the rest", () => {
  const mixed = Buffer.concat([
    Buffer.from("features:\n  menu: { name: Café € }\n"),
    Buffer.from("  cv: { name: Résumé }", "latin1"),
  ]);

  expect(read(mixed).features.map(({ name }) => name)).toEqual(["Café €", "Résumé"]);
});

test("what a web page or a chat left in the file is named", () => {
  expect(() => read("```yaml\nfeatures:\n  export:\n```\n")).toThrow(/line 1: .*remove the ```/);
  expect(() =>
    read("features:\n  export:\npolicy:\n  dispute: flag\n  refund:\u00a0flag\n"),
  ).toThrow(/line 5: .*no-break/);
});
