import { expect, test } from "vitest";
import { addNote } from "#app/core/accounts/notes/notes.server.ts";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { acknowledgeFinding } from "#app/features/findings/triage.server.ts";
import { verifyAudit } from "#app/platform/audit/verify.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { loans, overrideOutcomes, productGrants } from "#db/schema/product.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { addOneTimePrices, SELLING_ONCE } from "#test/pages/account/set-up.ts";
import { startApp } from "#test/support/app.ts";
import { startWithProduct } from "#test/support/product.ts";

/** Every piece of personal data below holds this word, and nothing else does. */
const MARK = "zebediah";
const PERSON = { name: "Zebediah Sample", email: "zebediah@example.com" };
const CARD = "9317";

/** Each column, of any table of ours or the queue's, in which this text is found. */
async function columnsHolding({ inspector: { postgres: sql } }, text) {
  const tables = await sql`
    select schemaname, tablename from pg_tables where schemaname in ('inspector', 'inspector_jobs')`;

  const found = [];
  for (const { schemaname, tablename } of tables) {
    const columns = await sql`
      select distinct field.key from ${sql(schemaname)}.${sql(tablename)} as one,
        jsonb_each_text(to_jsonb(one)) as field where field.value ilike ${`%${text}%`}`;
    found.push(...columns.map(({ key }) => `${tablename}.${key}`));
  }
  return found.sort();
}

const erase = (app, id = "acme") => app.api.post(`/accounts/${id}/erase`, { confirm: id });

/** A payer who was unlinked at first, and has since left traces wherever one can. */
async function startWithTraces() {
  const app = withDrift(await startWithProduct());
  const { inspector, api } = app;
  await app.subscribe("globex", { email: "bystander@example.com" });

  const bought = app.billing.checkout({
    price: "price_pro",
    ...PERSON,
    metadata: { contact: MARK },
    subscriptionMetadata: { buyer: MARK },
  });
  await app.deliver();
  await app.scan();
  const [unlinked] = await app.findings("kind=unlinked_customer");
  await acknowledgeFinding(inspector, COMMAND_LINE, unlinked.id, { note: `Wrote to ${MARK}` });
  await addNote(inspector, COMMAND_LINE, bought.customer.id, `${MARK} rang`);

  const row = { email: PERSON.email, plan: "pro", status: "active" };
  await app.product.put("acme", { ...row, stripe_customer_id: bought.customer.id });
  await app.scan();
  await api.put("/accounts/acme", PERSON);
  await addNote(inspector, COMMAND_LINE, "acme", `${MARK} rang again`);

  const terms = { account: "acme", feature: "sso", expiresAt: app.clock.in(DAY) };
  const { body } = await api.post("/overrides", { ...terms, reason: MARK, ticket: MARK });
  await api.delete(`/overrides/${body.id}`, { reason: MARK });
  await api.post("/overrides", { ...terms, reason: MARK });
  await app.check("acme", "export", { user: PERSON.email });
  await decisionLog(inspector).flush();
  await app.settle();

  return { ...app, bought };
}

test("erasure leaves no trace in any column, and access and the audit chain as they were", async () => {
  const app = await startWithTraces();
  const before = (await app.api.get("/accounts/acme")).body;
  expect(await columnsHolding(app, MARK)).toEqual(
    expect.arrayContaining([
      ...["accounts.own_name", "accounts.search_text", "customers.facts", "events.payload"],
      ...["notes.body", "overrides.reason", "overrides.ticket", "overrides.end_reason"],
      ...["findings.note", "findings.values", "audit_entries.after", "audit_entries.reason"],
      expect.stringMatching(/^decisions.*user_id$/),
    ]),
  );

  expect(await erase(app)).toMatchObject({
    status: 200,
    body: { account: "acme", customers: [app.bought.customer.id] },
  });

  expect(await columnsHolding(app, MARK)).toEqual([]);
  expect((await app.api.get("/accounts/acme")).body).toEqual({
    ...before,
    name: null,
    email: null,
  });
  expect(await verifyAudit(app.inspector)).toMatchObject({ intact: true });
  expect(await columnsHolding(app, "globex@example.com")).toContain("events.payload");
  expect((await app.api.get("/accounts/globex")).body.email).toBe("bystander@example.com");
});

test("erasure takes the names out of what was copied from the product, and keeps the grant", async () => {
  const app = await startApp();
  const { db } = app.inspector;
  await app.api.put("/accounts/acme", {});
  const terms = { account: "acme", plan: "team", hours: 1, reason: "A trial" };
  const overrideId = (await app.api.post("/overrides", terms)).body.id;

  const grant = {
    kind: "external",
    plan: "pro",
    quantity: 1,
    reason: `Gift to ${MARK}`,
    until: null,
  };
  const row = { ...PERSON, granted_by: grant.reason, plan: "pro" };
  const loan = { before: null, after: row, billing: null };
  await db.insert(productGrants).values({ accountId: "acme", grants: [grant] });
  await db.insert(loans).values({ accountId: "acme", loan });
  await db.insert(overrideOutcomes).values({ overrideId, state: "none", reason: grant.reason });

  await erase(app);

  expect(await columnsHolding(app, MARK)).toEqual([]);
  expect((await db.select().from(productGrants))[0].grants).toEqual([
    { ...grant, reason: "(erased)" },
  ]);
  expect((await db.select().from(loans))[0].loan).toEqual({
    ...loan,
    after: { plan: "pro", granted_by: "(erased)" },
  });
});

test("no sync, scan, event or registration brings it back, and billing is still followed", async () => {
  const app = await startWithTraces();
  const { customer, subscription } = app.bought;
  await erase(app);

  app.stripe.reads.reset();
  expect(await app.scan()).toMatchObject({ status: "complete", mended: 0 });
  expect(app.stripe.reads.count(customer.id)).toBe(0);

  await app.api.post("/accounts/acme/sync");
  await app.api.put("/accounts/acme", PERSON);
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });

  app.billing.cancel(subscription.id);
  await app.deliver();
  await app.runDelayedJobs();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: false, reason: "canceled" });
  expect(await columnsHolding(app, MARK)).toEqual([]);
});

/** A guest's lifetime plan, and a customer's stand-alone invoice and bare payment. */
async function startWithPurchases() {
  const app = withDrift(await startApp({ catalog: SELLING_ONCE }));
  const { billing } = app;
  addOneTimePrices(billing);

  const personal = { ...PERSON, last4: CARD };
  const guest = billing.buyOnce({
    ...personal,
    price: "price_lifetime",
    guest: true,
    clientReferenceId: "acme",
    sessionMetadata: { buyer: MARK },
    paymentMetadata: { buyer: MARK },
  });
  const { id: customer } = billing.createCustomer({
    ...personal,
    metadata: { account_id: "acme" },
  });
  billing.invoiceOnce({
    customer,
    lines: [{ amount: 900, description: MARK }],
    metadata: { buyer: MARK },
  });
  billing.chargeOnce({ customer, amount: 500, description: `Gift for ${MARK}` });
  await app.deliver();
  await app.api.post("/accounts/acme/sync");

  return { ...app, guest };
}

const traces = async (app) => [
  ...(await columnsHolding(app, MARK)),
  ...(await columnsHolding(app, `"${CARD}"`)),
];

test("erasure covers guests and purchases, and no sync, scan or refund brings them back", async () => {
  const app = await startWithPurchases();
  expect(await columnsHolding(app, MARK)).toEqual(
    expect.arrayContaining(["customers.purchases", "customers.checkouts", "events.payload"]),
  );
  expect(await columnsHolding(app, `"${CARD}"`)).toContain("customers.purchases");

  await erase(app);
  expect(await traces(app)).toEqual([]);

  await app.api.post("/accounts/acme/sync");
  expect(await app.scan()).toMatchObject({ status: "complete", mended: 0 });
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });

  app.billing.refund(app.guest.charge.id);
  await app.deliver();
  expect(await app.check("acme", "export")).toMatchObject({ reason: "refunded" });
  expect(await traces(app)).toEqual([]);
});

test("a later event about an erased guest's payment, which names nobody, loses its payload", async () => {
  const app = await startWithPurchases();
  await erase(app);

  const object = { object: "charge", id: app.guest.charge.id, billing_details: PERSON };
  await app.stripe.webhooks.deliver({
    id: "evt_late",
    object: "event",
    type: "charge.updated",
    data: { object },
  });
  expect(await traces(app)).toEqual(["events.payload"]);

  await app.runJob("prune_payloads");
  expect(await traces(app)).toEqual([]);
});

test("an account linked by metadata keeps its link, and loses its trial's hashes", async () => {
  const app = await startApp();
  await app.buy("acme", "price_pro", { ...PERSON, trialDays: 14 });
  const marks = () => app.inspector.postgres`select shared_by from inspector.trial_marks`;
  expect(await marks()).toContainEqual({ shared_by: "e-mail address" });

  await erase(app);
  await app.api.post("/accounts/acme/sync");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "trial" });
  expect([...(await marks())]).toEqual([{ shared_by: "customer" }]);
});

test("an event that was waiting at the erasure is still processed", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme", "price_pro", PERSON);
  app.stripe.faults.fail("unauthorized");
  app.billing.cancel(subscription.id);
  await app.deliver();

  await erase(app);
  app.stripe.faults.clear();
  app.clock.advance(DAY);
  await app.runDelayedJobs();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: false });
  expect(await columnsHolding(app, MARK)).toEqual([]);
});

test("only an admin who repeats the id can erase", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", PERSON);

  const answers = [
    await app.as("engineer").post("/accounts/acme/erase", { confirm: "acme" }),
    await app.api.post("/accounts/acme/erase", { confirm: "globex" }),
    await erase(app, "nobody"),
  ];

  expect(answers.map(({ status }) => status)).toEqual([403, 400, 404]);
  expect((await app.api.get("/accounts/acme")).body).toMatchObject(PERSON);
});
