// What a draft does when the rows are too many to read, or show too little.
import { expect, test } from "vitest";
import { catalogOf } from "#test/support/catalog.ts";
import { init, judge, scan, startShape } from "./judge.ts";
import { KINDS } from "./kinds.ts";
import documenso from "./shapes/documenso.ts";
import typebot from "./shapes/typebot.ts";
import { mistakesIn } from "./verdict.ts";

/** The shape with no accounts but these. */
const onlyWith = (shape, kinds) => ({
  ...shape,
  kinds: {
    ...Object.fromEntries(Object.keys({ ...KINDS, ...shape.kinds }).map((k) => [k, { count: 0 }])),
    ...kinds,
  },
});

test("payers are found behind thousands of free accounts, among which no sample has one", async () => {
  const { mistakes } = await judge({
    ...typebot,
    tables: `${typebot.tables};
      insert into "Workspace" (id, name, "createdAt")
        select 'c' || md5(n::text), 'Sample ' || n, now() from generate_series(1, 2500) n;
      insert into "User"
        select 'u' || md5(n::text), 'Sample', n || '@example.com' from generate_series(1, 2500) n;
      insert into "MemberInWorkspace"
        select 'u' || md5(n::text), 'c' || md5(n::text), 'ADMIN' from generate_series(1, 2500) n`,
  });
  expect(mistakes).toEqual([]);
});

test("a test key beside the live database gets no query, and is told why", async () => {
  const { stripe } = await startShape(typebot, { seed: 2 });
  const { database, env } = await startShape(documenso);
  await database.run(`update "User" set email = 'other.' || email`);

  const { text, mapping } = await init({ stripe, env });

  expect(catalogOf(text).product).toBeFalsy();
  expect(mapping).toMatchObject({ isUsable: false, agreement: null });
  expect(mapping.doubts[0]).toMatch(/both live, or both for tests/);
});

test("with two payers, a locked one is a question and not an accusation", async () => {
  const product = await startShape(
    onlyWith(typebot, { free: { count: 9 }, paying: { count: 1 }, locked: { count: 1 } }),
  );
  const draft = await init(product);
  const { findings } = await scan(product, draft);

  expect(draft.mapping.reasons[0]).toMatch(/row of Workspace/);
  expect(draft.mapping.doubts.join("\n")).toMatch(/too few|No column tells/);
  expect(findings.filter(({ confirmed }) => confirmed)).toEqual([]);
});

test("where nobody has left yet, access without payment stays a question", async () => {
  const kinds = { free: { count: 15 }, paying: { count: 12 }, locked: { count: 1 } };
  const given = { count: 1, workspace: { plan: "PRO" } };
  const product = await startShape(onlyWith(typebot, { ...kinds, given }));
  const draft = await init(product);
  const trial = { ...product, draft, ...(await scan(product, draft)) };

  expect(draft.mapping.doubts.join("\n")).toMatch(/No account has left and been locked yet/);
  expect(mistakesIn(trial)).toEqual([]);
  expect(trial.findings).toContainEqual(
    expect.objectContaining({ kind: "access_without_payment", confirmed: false }),
  );
});

test("a product that keeps access in another system accuses nobody, and says what it lacks", async () => {
  const product = await startShape(typebot);
  await product.database.run(`alter table "Workspace" drop plan, drop "isPastDue";
    update "Typebot" set settings = '{}'`);
  const draft = await init(product);
  const { findings } = await scan(product, draft);

  expect(draft.remarks).toContain("The mapping cannot be trusted yet.");
  expect(findings.filter(({ confirmed }) => confirmed)).toEqual([]);
});

/** A small product with one table, whose rows `columnsOf` fills. */
const small = (kinds, columnsOf) =>
  onlyWith(
    {
      name: "Sample",
      bills: "users",
      ids: "cuid",
      tables:
        "create table users (id text primary key, email text, payer text, plan text, state text)",
      plans: { pro: { name: "Pro", prices: { month: 2000 } } },
      storesCustomer: "before checkout",
      rows: (account, heard) => ({
        users: { id: account.id, payer: heard.customer, ...columnsOf(account, heard) },
      }),
    },
    kinds,
  );

test("the only account that has left is a leak, and its missing address does not explain it away", async () => {
  const kinds = { free: { count: 5 }, paying: { count: 12 }, leak: { count: 1 } };
  const product = await startShape(
    small(kinds, ({ email, fault }, { live }) => ({
      email: live && !fault ? email : null,
      plan: live ? "pro" : "free",
    })),
  );
  const { findings } = await scan(product, await init(product));

  expect(findings).toMatchObject([{ kind: "access_without_payment", confirmed: false }]);
});

test("where every payer is on the free plan, that word is not taken for the paid one", async () => {
  const product = await startShape(small({ paying: { count: 5 } }, () => ({ plan: "free" })));

  expect((await init(product)).mapping.isUsable).toBe(false);
});

test("where everybody pays, Stripe's own statuses still show who is locked out", async () => {
  const kinds = { paying: { count: 11 }, locked: { count: 1 } };
  const shape = small(kinds, (_, { live }) => ({ state: live?.status ?? "canceled" }));

  expect((await judge(shape)).mistakes).toEqual([]);
});
