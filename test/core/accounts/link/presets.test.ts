import { describe, expect, test } from "vitest";
import { STACKS } from "#test/core/product-db/stacks.ts";
import { startLinksWithProduct } from "./support.ts";

describe("SaaS Starter", () => {
  const start = (options) =>
    startLinksWithProduct(
      {},
      {
        section: { preset: "saas-starter" },
        tables: `${STACKS["SaaS Starter"].tables};
          insert into users values (3, 'three@example.com', ''), (4, 'four@example.com', '');
          insert into teams (id, name) values (2, 'Two'), (3, 'Three'), (4, 'Four');
          insert into team_members (user_id, team_id, role)
            values (3, 2, 'owner'), (4, 3, 'owner'), (4, 4, 'owner')`,
        ...options,
      },
    );

  test("user 3 of team 2 pays and closes the tab, and it is team 2 that is paid but locked", async () => {
    const app = await start();

    await app.pay({ clientReferenceId: "3" });
    await app.scan();

    expect(await app.plans("2", "3")).toEqual(["pro", "free"]);
    expect(await app.open()).toEqual(["2 paid_but_locked"]);
  });

  test("a user of two teams pays, and neither is guessed", async () => {
    const app = await start();

    const { customer } = await app.pay({ clientReferenceId: "4" });
    await app.scan();

    expect(await app.open()).toEqual([`${customer} unlinked_customer`]);
  });

  test("a sync of team 3 does not take what user 3's queued checkout bought", async () => {
    const app = await start({ worker: false });
    app.billing.checkout({ price: "price_pro", clientReferenceId: "3" });
    await app.stripe.webhooks.flush();

    await app.api.post("/accounts/3/sync");

    expect(await app.plans("2", "3")).toEqual(["pro", "free"]);
  });

  test("without its database, a user's id is not taken for a team's", async () => {
    const app = await start({ env: { PRODUCT_DATABASE_URL: undefined } });

    await app.pay({ clientReferenceId: "3" });

    expect(await app.plans("3")).toEqual([null]);
  });
});

describe("Better Auth: an organisation pays through its owner's customer", () => {
  async function start() {
    const app = await startLinksWithProduct(
      {},
      {
        section: { preset: "better-auth" },
        tables: `${STACKS["Better Auth"].tables};
          create table organization (id text primary key, name text, stripe_customer_id text)`,
      },
    );
    const customer = app.billing.createCustomer({ metadata: { userId: "owner" } }).id;
    const { sql } = app.product;
    await sql`insert into "user" values ('owner', 'Owner', 'owner@example.com', ${customer})`;
    await sql`insert into organization values ('org', 'Org', null)`;
    await sql`insert into subscription values ('s1', 'pro', 'org', ${customer})`;

    const metadata = { userId: "owner", referenceId: "org" };
    const { subscription } = app.billing.checkout({
      customer,
      price: "price_pro",
      clientReferenceId: "org",
      subscriptionMetadata: metadata,
      sessionMetadata: metadata,
    });
    await app.deliver();
    return { ...app, subscription };
  }

  test("the organisation gets the plan, and nothing is raised", async () => {
    const app = await start();
    const periodEnd = new Date(app.subscription.items.data[0].current_period_end * 1000);
    await app.product.sql`update subscription
      set status = 'active', stripe_subscription_id = ${app.subscription.id}, period_end = ${periodEnd}`;

    await app.scan();

    expect(await app.plans("org", "owner")).toEqual(["pro", "free"]);
    expect(await app.open()).toEqual([]);
  });

  test("if the product drops the webhook, only the organisation is paid but locked", async () => {
    const app = await start();

    await app.scan();

    expect(await app.open()).toEqual(["org paid_but_locked"]);
  });
});
