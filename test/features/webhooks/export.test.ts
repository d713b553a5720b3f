import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

test("the CSV export holds the events that the filters match", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.buy("globex");
  const viewer = await signedIn(app, "viewer");

  const { text } = await viewer.get("/events.csv?account=acme&type=invoice.paid");

  expect(parse(text, { columns: true, bom: true })).toMatchObject([
    { type: "invoice.paid", account: "acme", status: "processed" },
  ]);
});
