import { encode } from "uqr";
import { expect, test } from "vitest";
import { addSampleStaff } from "#app/platform/staff/add-staff.server.ts";
import { firstAdminLink } from "#app/platform/staff/first-admin.server.ts";
import { record, startWithEmptyTrail, tamper } from "#test/platform/audit/trail.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage, PASSWORD, signedOutPage } from "#test/support/console.ts";
import { codeFor } from "./authenticator-app.ts";

const MARKUP = "<img src=x onerror=alert(1)>";

const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
const arriveHome = (page) => page.waitForURL((url) => url.pathname === "/");

const darkSquaresOf = (text) =>
  encode(text, { border: 4 }).data.flatMap((row, y) =>
    row.flatMap((isDark, x) => (isDark ? `${x} ${y}` : [])),
  );

test("the first admin invites a colleague, who sets a password and sees why a button is locked", async () => {
  const app = await startApp();
  const page = await signedOutPage(app);

  await page.goto(await firstAdminLink(app.inspector));
  await page.getByLabel("E-mail address").fill("first@example.com");
  await page.getByLabel("New password").fill(PASSWORD);
  await press(page, "Create and sign in");
  await arriveHome(page);

  await page.goto("/staff");
  await press(page, "Invite");
  await page.getByLabel("E-mail address").fill("colleague@example.com");
  await page.getByLabel("Name (optional)").fill(MARKUP);
  await press(page, "Create invitation");
  const link = await page.getByLabel("One-time link").innerText();
  await press(page, "Done");
  await page.getByText(MARKUP).waitFor();
  await expectAccessible(page);

  await page.context().clearCookies();
  await page.goto(link);
  await page.getByLabel("New password").fill(PASSWORD);
  await press(page, "Set password and sign in");
  await arriveHome(page);

  await page.goto("/staff");
  await page.getByRole("button", { name: "Invite" }).click({ force: true });
  await page.getByRole("dialog").getByText("The support role may not manage staff").waitFor();
});

test("a key is shown once, and can be revoked", async () => {
  const page = await consolePage(await startApp(), "admin");

  await page.goto("/keys");
  await press(page, "New key");
  await page.getByLabel("Name").fill("Product");
  await press(page, "Create key");
  const secret = await page.getByLabel("API key", { exact: true }).innerText();
  await press(page, "Done");
  await press(page, "Revoke");
  await press(page, "Revoke key");
  await page.getByText("Revoked", { exact: true }).waitFor();

  expect(secret).toMatch(/^eik_[\da-f]{64}$/);
  expect(await page.content()).not.toContain(secret);
  await expectAccessible(page);
});

test("a person adds an authenticator, and then signs in with it", async () => {
  const page = await consolePage(await startApp(), "viewer");

  await page.goto("/security");
  await page.getByLabel("Current password").last().fill(PASSWORD);
  await press(page, "Add authenticator");
  const uri = await page.getByRole("link", { name: /open it in an app/ }).getAttribute("href");
  const key = new URL(uri).searchParams.get("secret");
  const drawn = await page
    .getByRole("img", { name: /QR code/ })
    .locator("path")
    .getAttribute("d");
  expect(drawn.match(/\d+ \d+/g)).toEqual(darkSquaresOf(uri));
  await expectAccessible(page);
  await page.getByLabel("Code from the app").fill(codeFor(key));
  await press(page, "Turn on");
  await page.getByRole("button", { name: "Remove authenticator" }).waitFor();

  await page.context().clearCookies();
  await page.goto("/security");
  await page.getByLabel("E-mail address").fill("viewer@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Sign in");
  await page.getByLabel("Code", { exact: true }).fill(codeFor(key));
  await press(page, "Continue");
  await page.getByRole("heading", { name: "Your security" }).waitFor();
});

test("the audit page shows markup as text, before and after, and a broken chain", async () => {
  const app = await startWithEmptyTrail();
  await record(app.inspector, {
    account: "acme",
    reason: MARKUP,
    before: { plan: "free" },
    after: { plan: MARKUP },
  });
  const page = await consolePage(app, "viewer");
  const verify = async (verdict) => {
    await press(page, "Verify the trail");
    await press(page, "Verify");
    await page.getByText(verdict).waitFor();
    await press(page, "Done");
  };

  await page.goto("/audit?account=acme");
  await expectAccessible(page);
  await press(page, "Details");
  await page.getByRole("row", { name: `Plan free ${MARKUP}` }).waitFor();
  await page.keyboard.press("Escape");

  await verify("The audit trail is intact");
  await tamper(app.inspector, "update inspector.audit_entries set reason = 'x' where position = 1");
  await verify("The details of entry 1 were edited.");
});

test("the demo signs in with one click", async () => {
  const app = await startApp({ mode: "demo" });
  await addSampleStaff(app.inspector);
  const page = await signedOutPage(app);

  await page.goto("/staff");
  await expectAccessible(page);
  await page.getByRole("button", { name: "engineer@example.com" }).click();

  await page.getByRole("button", { name: "Sample engineer" }).waitFor();
  await page.getByText("Demo mode").waitFor();
});
