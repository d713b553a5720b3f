import postgres from "postgres";
import { describe, expect, onTestFinished, test } from "vitest";
import { headInput } from "#app/platform/audit/chain.ts";
import { verifyAudit } from "#app/platform/audit/verify.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { migrate } from "#db/migrate.ts";
import { codeFor } from "#test/platform/staff/authenticator-app.ts";
import { startApp } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { isSignedIn, signIn, visitor } from "#test/support/console.ts";
import { createDatabase } from "#test/support/database.ts";
import { onServer } from "#test/support/postgres-server.ts";
import { countRows, describeSchema } from "./dump.ts";
import { answerTo, dumpOf, migrations, recordedReleases } from "./release.ts";

function connect(url) {
  const sql = postgres(url, { max: 1 });
  onTestFinished(() => sql.end());
  return sql;
}

describe.each(recordedReleases())("a database from release $version", (release) => {
  async function upgraded() {
    const url = await createDatabase({ empty: true });
    await onServer(url, dumpOf(release));
    await migrate(url);
    return url;
  }

  const serveUpgraded = async () =>
    startApp({
      env: { DATABASE_URL: await upgraded() },
      catalog: release.catalog,
      clock: createClock(release.at),
      worker: false,
    });

  test("has had none of its migrations edited, and new ones come after them", () => {
    const present = migrations();
    const times = present.map(({ when }) => when);

    expect(present.slice(0, release.migrations.length)).toEqual(release.migrations);
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
  });

  test("keeps every row", async () => {
    const ofData = Object.entries(release.rowCounts).filter(
      ([name]) => !/\.migrations$/.test(name),
    );

    expect(await countRows(connect(await upgraded()))).toMatchObject(Object.fromEntries(ofData));
  });

  test("ends with the schema of a new installation", async () => {
    const fresh = await describeSchema(connect(await createDatabase()));

    expect(await describeSchema(connect(await upgraded()))).toEqual(fresh);
  });

  test("gives the same answers to the same API key", async () => {
    const app = await serveUpgraded();

    for (const check of release.checks) {
      const answer = await answerTo(app, release.apiKey, check);
      const { version } = check.answer;

      // A record that is resolved again gets a new version if a later release adds to its sources.
      expect([version, version + 1]).toContain(answer.version);
      expect({ ...check, answer: { ...answer, version } }).toEqual(check);
    }
  });

  test("takes new changes, on an audit chain that still verifies", async () => {
    const app = await serveUpgraded();
    const expiresAt = app.clock.in(DAY);
    await app.api.post("/overrides", {
      account: "locked",
      feature: "sso",
      reason: "Pilot",
      expiresAt,
    });

    expect(await app.check("locked", "sso")).toMatchObject({ allowed: true, source: "override" });
    expect(await verifyAudit(app.inspector, headInput.parse(release.auditHead))).toMatchObject({
      intact: true,
    });
  });

  test("lets staff sign in with their password and authenticator", async () => {
    const { email, password, authenticatorKey } = release.staff;
    const person = visitor(await serveUpgraded());

    await signIn(person, email, password);
    await person.submit("/sign-in/code", "code", { code: codeFor(authenticatorKey) });

    expect(await isSignedIn(person)).toBe(true);
    expect((await person.get("/accounts/unlocked")).text).toContain("Sample Café");
  });
});
