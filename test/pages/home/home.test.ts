import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { demoSamples } from "#app/pages/home/demo-samples.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";

/** The text of each link on Home, by where it leads. */
async function linksOnHome(person) {
  const { text } = await person.get("/");
  const links = /<main.*<\/main>/s
    .exec(text)[0]
    .matchAll(/<a [^>]*href="([^"]*)"[^>]*>(.*?)<\/a>/gs);

  return Object.fromEntries(
    [...links].map(([, href, inner]) => [
      href.replaceAll("&amp;", "&"),
      inner.replace(/(<[^>]*>|\s)+/g, " ").trim(),
    ]),
  );
}

const LOCKED = "/drift/locked-out";

test("Home counts locked payers and free riders once it has looked", async () => {
  const app = await startWithProduct();
  const viewer = await signedIn(app, "viewer");
  expect((await linksOnHome(viewer))[LOCKED]).toContain("Not checked");

  await app.subscribe("locked", { plan: "free", status: null });
  const { subscription } = await app.subscribe("rider", {}, "price_team");
  app.billing.cancel(subscription.id);
  await app.deliver();
  await app.api.post("/drift/scans");
  await app.settle();

  const links = await linksOnHome(viewer);
  expect(links[LOCKED]).toBe("Payers locked out 1 1 by your app");
  expect(links["/drift?status=open&kind=access_without_payment"]).toMatch(/payment 1 \$50\.00/);
});

test("money is exported as numbers, beside the columns that hold it as text", async () => {
  const app = await startWithProduct();
  await app.subscribe("locked", { plan: "free", status: null });
  const viewer = await signedIn(app, "viewer");
  const csv = async (path) => parse((await viewer.get(path)).text, { columns: true, bom: true });

  expect(await csv("/drift/export")).toMatchObject([
    { monthly_revenue: "$20.00", currency: "USD", monthly: "20", one_time: "0" },
  ]);
  expect(await csv("/drift/money/export")).toMatchObject([
    { currency: "USD", stake: "at_risk", term: "monthly", at_stake: "20", recovered: "0" },
  ]);
});

test("Home puts each role's own work first", async () => {
  const app = await startWithProduct();
  await app.subscribe("locked", { plan: "free", status: null });
  const homeOf = async (role) => linksOnHome(await signedIn(app, role));
  const [support, engineer, admin] = [
    await homeOf("support"),
    await homeOf("engineer"),
    await homeOf("admin"),
  ];

  expect(support).toHaveProperty(["/accounts/locked"]);
  expect(support).not.toHaveProperty(["/events?status=failed"]);
  expect(engineer).toHaveProperty(["/events?status=failed"]);
  expect(engineer).not.toHaveProperty(["/overrides?status=pending_approval"]);
  expect(admin["/overrides?status=pending_approval"]).toContain("Awaiting your approval");
});

test("a complete scan without the product's database is no all-clear for locked payers", async () => {
  const app = await startApp();
  await app.api.post("/drift/scans");
  await app.settle();

  expect((await linksOnHome(await signedIn(app, "viewer")))[LOCKED]).toMatch(
    /Not checked .* not connected/,
  );
});

test("each count of what is about to end opens a list of that length", async () => {
  const app = await startApp();
  await app.buy("soon", "price_pro", { trialDays: 3 });
  await app.buy("later", "price_pro", { trialDays: 20 });
  const expiresAt = app.clock.in(DAY);
  await app.api.post("/overrides", { account: "later", feature: "sso", reason: "Demo", expiresAt });

  const viewer = await signedIn(app, "viewer");
  const links = await linksOnHome(viewer);
  const [trials] = Object.entries(links).find(([, text]) => text === "Trials within 7 days 1");

  expect((await viewer.load(trials)).body.accounts.data).toMatchObject([{ id: "soon" }]);
  expect(links["/overrides?status=expiring"]).toBe("Overrides within 3 days 1");
});

test("a customer that has found its account is not counted as a second account", async () => {
  const app = await startApp();
  const { customer } = app.billing.checkout({ price: "price_pro" });
  await app.deliver();
  await app.api.put("/accounts/acme", { stripeCustomerId: customer.id });

  const { sources } = (await (await signedIn(app, "viewer")).load("/")).body;
  expect(sources).toEqual([{ source: "plan", accounts: 1, endingSoon: 0 }]);
});

test("without a catalogue, Home leads to set-up", async () => {
  const app = await startApp({ catalog: null });

  expect((await linksOnHome(await signedIn(app, "admin")))["/setup"]).toBe("Go to set-up");
});

test("the demo's samples are each one click from Home", async () => {
  const app = await startApp({ mode: "demo" });
  await demoSamples.write(app.inspector, [{ accountId: "locked", title: "Paid but locked" }]);

  const links = await linksOnHome(await signedIn(app, "viewer"));
  expect(links["/accounts/locked"]).toBe("Paid but locked");
});
