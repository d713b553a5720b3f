import { expect, test } from "vitest";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { startWithProduct } from "#test/support/product.ts";
import { withLinks } from "./support.ts";

const TABLES = `
create table teams (id int primary key, plan text default 'free');
create table people (id int, team_id int, email text);
insert into teams values (1), (2), (7);
insert into people values (7, 1, 'ann@example.com'), (8, 1, null), (8, 2, null)`;

const query = "select id as account_id, plan from teams";
const references = "select team_id as account_id, id as reference from people";
const catalogWith = (product, accounts = {}) =>
  `${CATALOG}accounts: ${JSON.stringify(accounts)}\nproduct: ${JSON.stringify({ query, ...product })}`;

const start = async (section) => withLinks(await startWithProduct({ tables: TABLES, section }));

test("a user's id links to the user's one team, and is not enough to write on", async () => {
  const write = { mode: "follow", sql: "update teams set plan = :plan where id = :account_id" };
  const app = await start({ query, references, write });

  await app.pay({ clientReferenceId: "7" });
  const inTwoTeams = await app.pay({ clientReferenceId: "8" });
  await app.runDelayedJobs();
  await app.scan();

  expect(await app.plans("1", "2", "7")).toEqual(["pro", "free", "free"]);
  expect(await app.open()).toEqual([
    "1 paid_but_locked",
    `${inTwoTeams.customer} unlinked_customer`,
  ]);
  expect(await app.product.sql`select id from teams where plan <> 'free'`).toEqual([]);
});

test("adding the query corrects a user's id that had been taken for an account's", async () => {
  const app = await start({ query });
  await app.pay({ clientReferenceId: "7" });
  expect(await app.plans("1", "7")).toEqual(["free", "pro"]);

  await app.stop();
  const restarted = withLinks(await app.startAnother({ catalog: catalogWith({ references }) }));
  await restarted.settle();

  expect(await restarted.plans("1", "7")).toEqual(["pro", "free"]);
});

test("doctor names what is wrong with the queries for references and members", async () => {
  const app = await start({ query });
  const members = "select team_id as account_id, email from people";
  const problems = async (...settings) =>
    (await checkProduct(app.inspector, catalogOf(catalogWith(...settings)))).faults.map(
      ({ problem }) => problem,
    );

  expect(await problems({ references, members })).toEqual([]);
  for (const [settings, expected] of [
    [[{ references: members }], "`product.references` returns no column called reference"],
    [[{ references: `${references}s` }], /`product.references` cannot be used.*peoples/],
    [[{ references }, { checkout_reference: "ignore" }], "is not used while"],
    [[{ members: "select email from people" }], /`product.members` cannot.*account_id/],
    [[{ members: `${members} where false` }], "`product.members` returns no rows"],
    [[{ members: "select 99 as account_id, email from people" }], 'lacks, such as "99"'],
    [[{ members: members.replace("email", "email, 1 as roles") }], /roles .* ignored.*role/],
    [[{}, { match_email: true }], "returns no email"],
  ]) {
    expect(await problems(...settings)).toEqual([expect.stringMatching(expected)]);
  }
});
