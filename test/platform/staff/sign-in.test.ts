import { expect, test } from "vitest";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addSampleStaff, inviteStaff } from "#app/platform/staff/add-staff.server.ts";
import { startApp } from "#test/support/app.ts";
import {
  consolePage,
  isSignedIn,
  PASSWORD,
  signedIn,
  signIn,
  visitor,
} from "#test/support/console.ts";

test("a signed-out visitor is sent to sign in, and then to where they were going", async () => {
  const app = await startApp();
  await signedIn(app, "support");
  const person = visitor(app);

  const { location } = await person.get("/nowhere?q=a+b");
  const next = new URL(location, app.url).searchParams.get("next");
  const answer = await signIn(person, " Support@Example.com ", PASSWORD, { next });

  expect(location).toMatch(/^\/sign-in\?/);
  expect(answer.location).toBe("/nowhere?q=a+b");
  expect(answer.headers.get("set-cookie")).toMatch(/HttpOnly.*SameSite=Lax/);
  expect(await isSignedIn(person)).toBe(true);
});

test("a wrong password and an unknown address get the same answer", async () => {
  const app = await startApp();
  await signedIn(app, "support");

  const wrong = await signIn(visitor(app), "support@example.com", "not the password");
  const unknown = await signIn(visitor(app), "nobody@example.com", "not the password");

  expect(wrong.status).toBe(401);
  expect(unknown.body).toEqual(wrong.body);
});

test("after ten wrong passwords even the right one waits a quarter of an hour", async () => {
  const app = await startApp();
  const { email } = await signedIn(app, "support");
  const person = visitor(app);

  for (let guess = 0; guess < 10; guess++) await signIn(person, email, `guess ${guess}`);

  expect((await signIn(person, email, PASSWORD)).status).toBe(429);
  app.clock.advance(15 * MINUTE);
  expect((await signIn(person, email, PASSWORD)).location).toBe("/");
});

test("one address is throttled across names, whatever it claims to be forwarded for", async () => {
  const app = await startApp();
  const statuses = [];

  for (let n = 0; n < 21; n++) {
    const fields = { email: `person${n}@example.com`, password: "a guess" };
    const claimed = { "x-forwarded-for": `192.0.2.${n}`, "x-client-address": `192.0.2.${n}` };
    statuses.push((await visitor(app).submit("/sign-in", "password", fields, claimed)).status);
  }

  expect(statuses).toEqual([...Array(20).fill(401), 429]);
});

test("signing out ends the session, for a copy of the cookie too", async () => {
  const app = await startApp();
  const person = await signedIn(app, "viewer");
  const copy = visitor(app, new Map(person.cookies));

  expect((await person.submit("/sign-out")).location).toBe("/sign-in");
  expect(await isSignedIn(copy)).toBe(false);
});

test("an invitation sets a password once, and not after a day", async () => {
  const app = await startApp();
  const invite = async (email) => {
    const { value } = await inviteStaff(app.inspector, COMMAND_LINE, { email, role: "viewer" });
    return new URL(value.link).searchParams.get("token");
  };
  const [token, unused] = [await invite("new@example.com"), await invite("late@example.com")];
  const person = visitor(app);
  const set = (fields) => person.submit("/set-password", "set", { password: PASSWORD, ...fields });

  expect((await set({ token, password: "short" })).body.error.fields.password).toMatch(/least 12/);
  expect((await set({ token })).location).toBe("/");
  expect(await isSignedIn(person)).toBe(true);
  expect((await set({ token })).status).toBe(404);

  app.clock.advance(DAY);
  expect((await set({ token: unused })).status).toBe(404);
});

test("outside the demo there are no sample sign-ins", async () => {
  const app = await startApp();

  expect((await visitor(app).get("/sign-in")).text).not.toContain("admin@example.com");
  await expect(addSampleStaff(app.inspector)).rejects.toThrow("only in the demo");
});

test("a missing page keeps the console's frame, from which one can sign out", async () => {
  const page = await consolePage(await startApp(), "support", { expectedStatuses: [404] });

  await page.goto("/nowhere");
  await page.getByRole("heading", { name: "Not found" }).waitFor();
  await page.getByRole("button", { name: /support@example.com/ }).click();
  await page.getByRole("button", { name: "Sign out" }).click();

  await page.getByLabel("E-mail address").fill("support@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect.poll(() => new URL(page.url()).pathname).toBe("/");
});
