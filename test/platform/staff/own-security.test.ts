import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { audited } from "#test/platform/audit/trail.ts";
import { startApp } from "#test/support/app.ts";
import { isSignedIn, PASSWORD, signedIn, signIn, visitor } from "#test/support/console.ts";
import { codeFor } from "./authenticator-app.ts";

const NEW_PASSWORD = { current: PASSWORD, password: "a different password" };

async function enrolled() {
  const app = await startApp();
  const person = await signedIn(app, "support");
  const { value } = (await person.submit("/security", "beginAuthenticator", { current: PASSWORD }))
    .body;
  const key = new URL(value.totpURI).searchParams.get("secret");
  await person.submit("/security", "confirmAuthenticator", { code: codeFor(key) });

  const signInWith = async (code) => {
    const browser = visitor(app);
    await signIn(browser, person.email);
    await browser.submit("/sign-in/code", "code", { code });
    return isSignedIn(browser);
  };
  return { app, person, key, backupCodes: value.backupCodes, signInWith };
}

test("with an authenticator, a password alone opens nothing", async () => {
  const { app, person, key } = await enrolled();
  const browser = visitor(app);
  const send = (code) => browser.submit("/sign-in/code", "code", { code, next: "/audit" });

  expect((await send(codeFor(key))).body.error.message).toMatch("Start again");
  expect((await signIn(browser, person.email, PASSWORD, { next: "/audit" })).location).toBe(
    "/sign-in/code?next=%2Faudit",
  );
  expect(await isSignedIn(browser)).toBe(false);
  expect((await send(codeFor("WRONGKEY"))).body.error.message).toBe("That code is wrong.");

  expect((await send(codeFor(key).replace(/^.../, "$& "))).location).toBe("/audit");
  expect((await audited(app, "staff.signed_in")).at(-1).after).toEqual({
    method: "password and code",
  });
});

test("a code and a backup code each work once", async () => {
  const { key, backupCodes, signInWith } = await enrolled();

  for (const code of [codeFor(key), backupCodes[0]]) {
    expect([await signInWith(code), await signInWith(code)]).toEqual([true, false]);
  }
});

test("removing an authenticator takes the password", async () => {
  const { app, person } = await enrolled();
  const remove = (current) => person.submit("/security", "removeAuthenticator", { current });

  expect((await remove("a guess")).body.error.fields).toEqual({
    current: "That is not your password.",
  });
  expect((await remove(PASSWORD)).status).toBe(200);
  expect((await signIn(visitor(app), person.email)).location).toBe("/");
});

test("a reset link keeps the authenticator, unless the admin removes it", async () => {
  const { app, person } = await enrolled();
  const admin = await signedIn(app, "admin");
  const afterReset = async (fields) => {
    const { body } = await admin.submit("/staff", "resetLink", { email: person.email, ...fields });
    const token = new URL(body.value.link).searchParams.get("token");
    return (await visitor(app).submit("/set-password", "set", { token, password: PASSWORD }))
      .location;
  };

  expect(await afterReset({})).toBe("/sign-in/code");
  expect(await afterReset({ removeAuthenticator: "on" })).toBe("/");
});

test("changing a password signs out every browser but this one", async () => {
  const app = await startApp();
  const [here, there] = [await signedIn(app, "viewer"), await signedIn(app, "viewer")];

  await here.submit("/security", "changePassword", NEW_PASSWORD);

  expect([await isSignedIn(here), await isSignedIn(there)]).toEqual([true, false]);
  expect((await signIn(there, there.email, NEW_PASSWORD.password)).location).toBe("/");
});

test("a password does not change if the change cannot be audited", async () => {
  const app = await startApp({ env: { LOG_LEVEL: "silent" } });
  const person = await signedIn(app, "viewer");
  await app.inspector.db.execute(
    sql`alter table inspector.audit_entries add check (action <> 'staff.password_changed')`,
  );

  expect((await person.submit("/security", "changePassword", NEW_PASSWORD)).status).toBe(500);
  expect((await signIn(visitor(app), person.email, PASSWORD)).location).toBe("/");
});
