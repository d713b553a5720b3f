import { expect, test } from "vitest";
import { startWithAccount } from "#test/features/overrides/setup.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage, signedIn } from "#test/support/console.ts";

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

test("support asks for a long unlock, and an admin approves it", async () => {
  const app = await startWithAccount();
  const support = await consolePage(app, "support");
  const form = support.getByRole("dialog");

  await support.goto("/accounts/acme/overrides");
  await button(support, "Grant override").click();
  await form.getByLabel("Plan", { exact: true }).selectOption("Pro");
  await form.getByLabel("30 days").check();
  await form.getByLabel("Reason").fill("Pilot while the contract is signed");
  await expectAccessible(support);
  await button(form, "Preview").click();

  await form.getByRole("row", { name: "Export CSV No Yes" }).waitFor();
  await form.getByText("Support may grant up to 7 days.").waitFor();
  await button(form, "Request approval").dblclick();
  await support.getByText("Awaiting approval").first().waitFor();

  expect(await app.listed()).toHaveLength(1);
  expect(await app.can("export")).toBe(false);
  expect(await button(support, "Approve").getAttribute("aria-disabled")).toBe("true");

  const admin = await consolePage(app, "admin");
  await admin.goto("/overrides");
  await admin.getByRole("link", { name: "Awaiting approval" }).click();
  await button(admin, "Approve").click();
  await admin.getByRole("dialog").getByText("Pilot while the contract is signed").waitFor();
  await button(admin.getByRole("dialog"), "Approve").click();
  await admin.getByText("Nothing awaits approval").waitFor();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "override" });
  expect(await app.listed()).toMatchObject([
    { createdBy: "support@example.com", approvedBy: "admin@example.com" },
  ]);
});

test("a limit is raised between two times in the viewer's own zone", async () => {
  const app = await startWithAccount();
  const page = await consolePage(app, "support", {
    timezoneId: "Asia/Tokyo",
    expectedStatuses: [400],
  });
  const form = page.getByRole("dialog");
  const [start, end] = [app.inDays(2).slice(0, 10), app.inDays(4).slice(0, 10)];

  await page.goto("/accounts/acme/overrides");
  await button(page, "Grant override").click();
  await form.getByLabel("Raise a limit").check();
  await form.getByLabel("Raise to").fill("fifty");
  await form.getByLabel("Other", { exact: true }).check();
  await form.getByLabel("Expires").fill(`${end}T18:00`);
  await form.getByLabel("Start later").check();
  await form.getByLabel("Starts").fill(`${start}T09:00`);
  await form.getByLabel("Reason").fill("Room for a migration");
  await button(form, "Preview").click();

  await form.getByText("Expected a whole number").first().waitFor();
  await form.getByLabel("Raise to").fill("50");
  await button(form, "Preview").click();
  await form.getByRole("row", { name: "Projects 3 50" }).waitFor();
  await button(form, "Confirm").click();
  await page.getByRole("table").getByText("Scheduled").waitFor();

  expect(await app.listed()).toMatchObject([
    { startsAt: `${start}T00:00:00.000Z`, expiresAt: `${end}T09:00:00.000Z` },
  ]);
});

test("markup in a reason stays text, through extending and revoking", async () => {
  const app = await startWithAccount();
  const reason = '<img src=x onerror="alert(1)"><b>bold</b>';
  await app.grant("admin", { plan: "pro", reason, ticket: "javascript:alert(1)" });

  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");
  await page.goto("/overrides");

  await page.getByText(reason).waitFor();
  await page.getByText("javascript:alert(1)").waitFor();
  expect(await page.locator("main img, main b, a[href^=javascript]").count()).toBe(0);
  await expectAccessible(page);

  await button(page, "Extend").click();
  await dialog.getByLabel("Reason").fill("One more day");
  await button(dialog, "Preview").click();
  await button(dialog, "Extend").click();
  await page.getByRole("table").getByText("One more day").waitFor();
  expect(await app.listed("status=active")).toMatchObject([{ expiresAt: app.inDays(3) }]);

  await button(page, "Revoke").click();
  await dialog.getByRole("row", { name: "Export CSV Yes No" }).waitFor();
  await dialog.getByLabel("Reason").fill("Mended");
  await button(dialog, "Revoke").click();
  await page.getByText("No override is active").waitFor();
  expect(await app.can("export")).toBe(false);
});

test("an extended override leads to its extension, and one that adds nothing says so", async () => {
  const app = await startWithAccount();
  await app.buy("acme");
  const { id } = await app.grant("admin", { plan: "pro" });
  const page = await consolePage(app, "admin");
  const dialog = page.getByRole("dialog");

  await page.goto(`/overrides/${id}`);
  await button(page, "Extend").click();
  await dialog.getByLabel("Reason").fill("One more day");
  await button(dialog, "Preview").click();
  await dialog.getByText("This changes no feature or limit").waitFor();
  await button(dialog, "Extend").click();
  await page.getByText("Extended: Pro plan until").first().waitFor();

  await page.getByRole("link", { name: "Open the extension" }).click();
  await page.getByRole("link", { name: "An earlier override" }).waitFor();
});

test("an approver can list the accounts of a bulk grant, and its author withdraw it", async () => {
  const app = await startWithAccount();
  await app.api.put("/accounts/globex");
  await app.grant("support", { plan: "team", expiresAt: app.inDays(30) });
  const terms = { plan: "pro", reason: "Outage", expiresAt: app.inDays(30) };
  await app.as("support").post("/overrides/bulk", { ...terms, accounts: ["acme", "globex"] });
  const admin = await consolePage(app, "admin");

  await admin.goto("/overrides?status=pending_approval&account=globex");
  await button(admin, "Approve").click();
  await admin.goto(await admin.getByRole("link", { name: "2 accounts in" }).getAttribute("href"));
  expect(await button(admin, "Approve").count()).toBe(2);

  const support = await consolePage(app, "support");
  await support.goto("/overrides?status=pending_approval&account=globex");
  await button(support, "Withdraw").click();
  await support.getByRole("dialog").getByLabel("Reason").fill("Asked in error");
  await button(support.getByRole("dialog"), "Withdraw").click();
  await support.getByText("Withdrawn.").first().waitFor();
});

test("a spreadsheet's bad row is named, and the mended list is granted", async () => {
  const app = await startWithAccount();
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  const preview = async (text) => {
    const buffer = Buffer.from(`\uFEFFOutage\r\nName;E-mail\r\n${text}`, "utf16le");
    await dialog
      .getByLabel("Or a CSV file")
      .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
    await button(dialog, "Preview").click();
  };

  await page.goto("/overrides");
  await button(page, "Grant to a list").click();
  await dialog.getByLabel("7 days").check();
  await dialog.getByLabel("Reason").fill("Outage");

  await preview("Acme;BILLING@acme.example.com\r\nOther;nobody@example.com");
  await dialog.getByText("Row 4, nobody@example.com").waitFor();
  expect(await button(dialog, "Confirm for 1 account").isDisabled()).toBe(true);
  await expectAccessible(page);

  await button(dialog, "Back").click();
  await preview("Acme;BILLING@acme.example.com");
  await button(dialog, "Confirm for 1 account").click();
  await page.getByRole("link", { name: "Acme" }).waitFor();

  expect(await app.listed()).toMatchObject([{ account: "acme", expiresAt: app.inDays(7) }]);
});

test("the export follows the tab, and a formula stays text", async () => {
  const app = await startWithAccount();
  await app.grant("admin", { plan: "pro", reason: "=1+1" });
  await app.revoke("admin", await app.grant("admin", { feature: "sso" }));
  const viewer = await signedIn(app, "viewer");

  const current = (await viewer.get("/overrides/export")).text;
  expect(current).toContain(",'=1+1,");
  expect(current).not.toContain("Single sign-on");
  expect((await viewer.get("/overrides/export?status=past")).text).toContain("Single sign-on");
});
