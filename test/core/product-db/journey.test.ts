import { expect, test } from "vitest";
import { readTime } from "#app/core/product-db/stored-values.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { startWriting, TABLE, WRITES } from "#test/features/drift/repair/writing.ts";
import { named, withDrift } from "#test/features/drift/support.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";
import { onEachDialect, translated } from "./dialects.ts";

onEachDialect((dialect) => {
  const tables = translated(dialect, TABLE);

  test.each(Object.keys(WRITES))(
    "with %s, a row is scanned, repaired, lent and followed",
    async (way) => {
      const app = withDrift(await startWriting({ dialect, tables, write: WRITES[way] }));
      await app.payer("healthy");
      const { customer, subscription } = app.buySilently("locked", {
        price: "price_team",
        quantity: 3,
      });
      await app.product.put("locked", { stripe_customer_id: customer.id });
      await app.product.put("free");
      expect(await checkProduct(app.inspector)).toMatchObject({ accounts: 3, faults: [] });

      await app.pass();
      expect(await app.scan()).toMatchObject({ status: "complete" });
      await app.pass();
      expect(named(await app.findings())).toEqual(["locked paid_but_locked"]);

      expect((await app.api.post("/accounts/locked/repair", {})).body.remaining).toEqual([]);
      const repaired = await app.row("locked");
      const end =
        dialect === "postgres" ? repaired.period_end : new Date(readTime(repaired.period_end).at);
      expect(repaired).toMatchObject({ plan: "team", status: "active", quantity: 3 });
      expect(end).toEqual(new Date(subscription.items.data[0].current_period_end * 1000));

      const before = await app.product.contents();
      for (const id of ["free", "healthy"]) {
        await app.unlock(id, { plan: "team" });
        expect(await app.row(id)).toMatchObject({ plan: "team", status: "active" });
      }
      await app.pass(HOUR);
      expect(await app.product.contents()).toEqual(before);

      app.billing.cancel(subscription.id);
      await app.deliver();
      await app.pass();
      expect(await app.row("locked")).toMatchObject({ plan: "free", status: "canceled" });
      expect(await app.unresolvedFindings()).toEqual([]);
    },
  );

  test("buyers are linked by reference and by address, and their people are found", async () => {
    const app = withDrift(
      await startWithProduct({
        dialect,
        catalog: `${CATALOG}accounts: { match_email: true }`,
        tables: translated(
          dialect,
          `create table teams (id int primary key, email text, plan text);
          create table people (id int, team int, email text, name text);
          insert into teams values (0, null, 'free'), (1, null, 'free'),
            (2, ' Owner@Example.com', 'free'), (3, 'ówner@example.com', 'free');
          insert into people values (0, 0, null, null), (7, 1, 'Ann@example.com', 'Ann')`,
        ),
        section: {
          query: "select id as account_id, email, plan from teams",
          references: "select team as account_id, id as reference from people",
          members: "select team as account_id, email, name from people",
        },
      }),
    );
    const found = async (text) =>
      (await app.api.get(`/accounts?q=${encodeURIComponent(text)}`)).body.data.map(({ id }) => id);
    const buy = (terms) => app.billing.checkout({ price: "price_pro", ...terms }).customer.id;

    buy({ clientReferenceId: "7" });
    buy({ email: "owner@example.com" });
    // MySQL would take this for 0.
    const stranger = buy({ clientReferenceId: "guest" });
    await app.deliver();
    await app.runDelayedJobs();
    expect(await app.scan()).toMatchObject({ status: "complete" });

    expect(await checkProduct(app.inspector)).toMatchObject({ faults: [] });
    expect((await app.findings()).map((one) => one.account ?? one.customer).sort()).toEqual([
      "1",
      "2",
      stranger,
    ]);
    expect(await found("ann@example.com")).toEqual(["1"]);

    await app.product.run(`insert into teams values (4, 'New@example.com', 'free'), (5, null, 'free');
      insert into people values (8, 5, 'Émile@example.com', 'Émile')`);
    const support = await signedIn(app, "support");
    for (const [address, account] of [
      ["new@example.com", 4],
      ["Émile@example.com", 5],
    ]) {
      const { location } = await support.get(`/search?q=${encodeURIComponent(address)}`);
      expect(location, address).toMatch(new RegExp(`^/accounts/${account}\\b`));
    }
  });
});

test("doctor says that a preset's stack does not run on this database", async () => {
  const app = await startWithProduct({ dialect: "sqlite", section: { preset: "open-saas" } });

  expect((await checkProduct(app.inspector)).faults).toMatchObject([
    { problem: "The preset for Open SaaS needs Postgres. Give a query instead." },
  ]);
});
