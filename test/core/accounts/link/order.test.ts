import { expect, test } from "vitest";
import { linkRules } from "#app/core/accounts/link/rules.ts";
import { linkingOf } from "#app/core/accounts/linking.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { day, subscription } from "#test/support/facts.ts";

const RULES = linkRules(catalogOf(CATALOG));

const claim = (source, accountId, boundId = null) => ({ source, accountId, boundId });
const session = (boundId, accountId, metadata = {}) => ({ boundId, accountId, metadata });
const naming = (account) => ({ account_id: account });
const running = (id, more) => subscription("active", { id, ...more });

function link({ metadata = {}, subscriptions = [running("sub_1")], claims = [], checkouts = [] }) {
  const facts = { customer: { metadata }, subscriptions };
  return linkingOf({ id: "cus_1", facts, purchases: [], claims, checkouts }, RULES);
}

const ownerOf = (id, customer) =>
  link(customer).links.find(({ boundIds }) => boundIds.includes(id)).accountId;

test("each way to link yields to those before it", () => {
  const ways = {
    staff: (id, one) => one.claims.push(claim("manual", id, "sub_1")),
    subscription: (id, one) => Object.assign(one.subscriptions[0].metadata, naming(` ${id} `)),
    row_subscription: (id, one) => one.claims.push(claim("product", id, "sub_1")),
    session: (id, one) => one.checkouts.push(session("sub_1", null, naming(id))),
    staff_default: (id, one) => one.claims.push(claim("manual", id)),
    row_customer: (id, one) => one.claims.push(claim("product", id)),
    customer: (id, one) => Object.assign(one.metadata, naming(id)),
    reference: (id, one) => one.checkouts.push(session("sub_1", id)),
    success_page: (id, one) => one.claims.push(claim("sync", id)),
    sibling: (id, one) =>
      one.subscriptions.push(running("sub_2", { metadata: naming(id), createdAt: day(0) })),
    cus_1: () => {},
  };

  const winners = Object.keys(ways).map((_, first) => {
    const customer = { metadata: {}, subscriptions: [running("sub_1")], claims: [], checkouts: [] };
    for (const [id, add] of Object.entries(ways).slice(first)) add(id, customer);
    return ownerOf("sub_1", customer);
  });

  expect(winners).toEqual(Object.keys(ways));
});

const ENDED = { status: "canceled", endedAt: day(-50) };

test.each([
  ["the customer's account already has a subscription running", {}, null, "b"],
  ["an earlier reference named the customer's account", ENDED, "a", "b"],
  ["it only replaces a subscription that has ended", ENDED, null, "a"],
  ["every checkout has the same reference, as a user's id would be", {}, "b", "a"],
  ["the earlier checkout was abandoned", { status: "incomplete" }, null, "a"],
])("a reference against the customer's link, when %s", (_when, earlier, reference, owner) => {
  const customer = {
    metadata: naming("a"),
    subscriptions: [running("sub_2", { createdAt: day(-10) }), running("sub_1", earlier)],
    checkouts: [session("sub_1", reference), session("sub_2", "b")],
  };

  expect([ownerOf("sub_1", customer), ownerOf("sub_2", customer)]).toEqual(["a", owner]);
});

test("a link is by checkout only if nothing but the reference names its account", () => {
  const checkouts = [session("sub_1", "a")];
  const sourceOf = (customer) => link(customer).links[0].source;

  expect(sourceOf({ checkouts })).toBe("checkout");
  expect(sourceOf({ checkouts, claims: [claim("product", "a")] })).toBe("product");
  expect(sourceOf({ checkouts: [session("sub_1", "a", naming("a"))] })).toBe("checkout_metadata");
});

const forOrganisation = [running("sub_1", { metadata: naming("org") })];

test.each([
  [
    "the subscription's metadata and a row's subscription",
    { subscriptions: forOrganisation, claims: [claim("product", "b", "sub_1")] },
    ["org over b"],
  ],
  [
    "the subscription's metadata and the only row that names the customer",
    { subscriptions: forOrganisation, claims: [claim("product", "b")] },
    ["org over b"],
  ],
  [
    "a row and the customer's metadata",
    { metadata: naming("b"), claims: [claim("product", "a")] },
    ["a over b"],
  ],
  [
    "two links by hand",
    { claims: [claim("manual", "new", "sub_1"), claim("manual", "old", "sub_1")] },
    ["new over old"],
  ],
  [
    "an organisation and the owner whose customer it pays through",
    {
      metadata: naming("owner"),
      subscriptions: forOrganisation,
      claims: [claim("product", "owner"), claim("product", "org")],
    },
    [],
  ],
  [
    "a second workspace and the first, whose row names the customer",
    {
      subscriptions: [running("sub_2"), running("sub_1")],
      claims: [claim("product", "a")],
      checkouts: [session("sub_2", "b")],
    },
    [],
  ],
  [
    "any two sources, once the subscription has ended",
    {
      subscriptions: [running("sub_1", ENDED)],
      metadata: naming("b"),
      claims: [claim("product", "a")],
    },
    [],
  ],
  [
    "metadata and a row that has let the subscription go",
    {
      subscriptions: forOrganisation,
      claims: [{ ...claim("product", "b", "sub_1"), isOutdated: true }],
    },
    [],
  ],
])("conflicts between %s", (_between, customer, expected) => {
  const { conflicts } = link(customer);

  expect(conflicts.map((one) => `${one.winner.accountId} over ${one.loser.accountId}`)).toEqual(
    expected,
  );
});
