import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";
import { audited } from "./trail.ts";

const EXPORTS = {
  accounts: "/accounts.csv?q=Sample+Person",
  decisions: "/decisions.csv",
  events: "/events.csv",
  findings: "/drift/export",
  overrides: "/overrides/export",
};

test("every list's export is on record, without the name that was searched for", async () => {
  const app = await startApp({ worker: false });
  const viewer = await signedIn(app, "viewer");

  for (const [list, path] of Object.entries(EXPORTS)) {
    expect((await viewer.get(path)).status, path).toBe(200);

    const entries = await audited(app, `${list}.exported`);
    expect(entries, list).toMatchObject([{ actor: viewer.email }]);
    expect(JSON.stringify(entries)).not.toContain("Sample Person");
  }
});
