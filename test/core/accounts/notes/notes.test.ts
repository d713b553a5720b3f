import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

const PAGE = "/accounts/acme";

test("a note is audited, and only its author or an admin may delete it", async () => {
  const app = await startApp();
  await app.api.put(PAGE, {});
  const [author, colleague] = [await signedIn(app, "support"), await signedIn(app, "engineer")];

  await author.submit(PAGE, "addNote", { body: " Pays by transfer\n" });
  const [{ id: note, body }] = (await colleague.load(PAGE)).body.notes;
  expect(body).toBe("Pays by transfer");

  expect((await colleague.submit(PAGE, "deleteNote", { note })).status).toBe(403);
  expect((await author.submit(PAGE, "deleteNote", { note })).status).toBe(200);
  expect((await author.load(PAGE)).body.notes).toEqual([]);
  expect((await app.api.get("/audit?action=note")).body.data).toMatchObject([
    { action: "note.deleted", actor: author.email, account: "acme", before: { body } },
    { action: "note.added", actor: author.email, account: "acme", after: { body } },
  ]);
});

test("an empty note, a viewer's note and one on an unknown account are refused", async () => {
  const app = await startApp();
  await app.api.put(PAGE, {});
  const [support, viewer] = [await signedIn(app, "support"), await signedIn(app, "viewer")];

  expect((await support.submit(PAGE, "addNote", { body: "  " })).status).toBe(400);
  expect((await viewer.submit(PAGE, "addNote", { body: "Hello" })).status).toBe(403);
  expect((await support.submit("/accounts/nobody", "addNote", { body: "Hello" })).status).toBe(404);
});
