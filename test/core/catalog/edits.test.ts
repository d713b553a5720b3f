import { expect, test } from "vitest";
import { catalogChanges } from "#app/core/catalog/changes.ts";
import { editCatalog } from "#app/core/catalog/document.ts";
import * as edits from "#app/core/catalog/edits.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";

function edited(text, editOf) {
  const catalog = catalogOf(text);
  const offers = Object.fromEntries(edits.offersOf(catalog).map((offer) => [offer.key, offer]));
  const outcome = editCatalog({ text, catalog }, editOf(offers));
  if (!outcome.ok) throw new Error(outcome.error.message);

  const changes = catalogChanges(catalog, outcome.value.catalog);
  return {
    ...outcome.value,
    changes: Object.fromEntries(changes.map(({ label, after }) => [label, after])),
  };
}

const COMMENTED = `# Ask finance first.
features:
  export: { name: Export }   # since May
plans:
  # Lowest.
  free:
  # The usual one.
  pro:
    name: Pro # as on the pricing page
    stripe:
      - price_old # grandfathered
    features: [ export ]
`;

test("mapping a price adds one line, and leaves comments and spacing as they were", () => {
  const { text } = edited(COMMENTED, ({ pro }) => edits.sellAs("price_new", pro));

  expect(text).toBe(COMMENTED.replace("    features: [", "      - price_new\n    features: ["));
});

test("a plan keeps its comments when it is renamed or moved", () => {
  expect(edited(COMMENTED, ({ pro }) => edits.renameOffer(pro, "Plus: #1")).text).toContain(
    'name: "Plus: #1" # as on the pricing page',
  );
  expect(edited(COMMENTED, ({ pro }) => edits.movePlan(pro, -1)).text).toMatch(
    /plans:\n {2}# The usual one.\n {2}pro:.*# Lowest.\n {2}free:/s,
  );
});

test.each([
  [
    "a price moves from the plan that had it",
    ({ team }) => edits.sellAs("price_pro", team),
    { "Plan pro: in Stripe": null, "Plan team: in Stripe": "price_pro, prod_team" },
  ],
  [
    "a $0 price leaves the free plan the default",
    ({ free }) => edits.sellAs("price_0", free),
    { "Plan free: in Stripe": "price_0" },
  ],
  [
    "a limit is lifted",
    ({ pro }) => edits.setLimit(pro, "projects", "unlimited"),
    { "Plan pro: projects": "unlimited" },
  ],
  [
    "a removed feature leaves every plan",
    () => edits.removeFeature("export"),
    {
      "Feature export": null,
      "Plan pro: features": "dashboards",
      "Plan team: features": "dashboards, sso",
    },
  ],
  [
    "plans change places",
    ({ pro }) => edits.movePlan(pro, 1),
    { "Plans, lowest first": "free, team, pro" },
  ],
])("%s, and nothing else changes", (_, editOf, changes) => {
  expect(edited(CATALOG, editOf).changes).toEqual(changes);
});

test("a new plan with no price does not become what everyone gets for free", () => {
  const paidOnly = "features: { export: }\nplans: { pro: { stripe: [price_pro] } }";
  const added = edited(paidOnly, () => edits.addOffer({ type: "plan", key: "vip" }, "VIP"));

  expect(added.catalog.defaultPlan).toBeNull();
  expect(edited(paidOnly, () => edits.sellAs("price_pro", null)).catalog.defaultPlan).toBeNull();
});

test("a removed plan takes its pass and the app's words for it along", () => {
  const text = `${CATALOG}purchases: { price_pro: { days: 7 } }
product: { query: select 1, plans: { 1: pro, GOLD: team } }`;
  const { catalog } = edited(text, ({ pro }) => edits.removeOffer(pro));

  expect([catalog.purchases, catalog.product.plans]).toEqual([{}, { GOLD: "team" }]);
});

test("the default plan made an add-on leaves no default", () => {
  const { catalog } = edited(CATALOG, ({ free }) => edits.switchOfferType(free));

  expect(catalog.addons.map(({ key }) => key)).toEqual(["extra_projects", "free"]);
  expect(catalog.defaultPlan).toBeNull();
});

test("an edit to one plan does not reach another through an anchor", () => {
  const shared = `features: { export: , sso: , seats: { type: limit } }
plans:
  pro: &pro { stripe: [price_pro], features: &paid [export], limits: { seats: 5 } }
  team: { <<: *pro, stripe: [price_team] }
  max: { stripe: [price_max], features: *paid }`;

  expect(edited(shared, ({ pro }) => edits.includeFeature(pro, "sso", true)).changes).toEqual({
    "Plan pro: features": "export, sso",
  });
  expect(edited(shared, ({ team }) => edits.setLimit(team, "seats", null)).changes).toEqual({
    "Plan team: seats": null,
  });
});

test("a mapping worked out later is put in the terms of the plans that are there", () => {
  const drafted = catalogOf(`features: { paid: }
plans: { nothing: , gold: { stripe: [prod_team] }, gone: { stripe: [prod_gone] } }
accounts: { metadata_key: org, match_email: true, ignore: { products: prod_b, metadata: { region: us } } }
product: { query: select 1, plans: { G: gold, N: nothing, X: gone } }`);
  const { catalog } = edited(`${CATALOG}accounts: { ignore: { products: prod_a } }`, () =>
    edits.takeMapping(drafted),
  );

  expect(catalog.product).toMatchObject({ query: "select 1" });
  expect(catalog.product.plans).toEqual({ G: "team", N: "free" });
  expect(catalog.accounts).toMatchObject({
    metadata_key: ["org"],
    match_email: true,
    ignore: { products: ["prod_a", "prod_b"], metadata: { region: ["us"] } },
  });
});

test("a limit that is no number is refused, with what is expected", () => {
  expect(() => edited(CATALOG, ({ pro }) => edits.setLimit(pro, "seats", "lots"))).toThrow(
    "Expected a whole number from 0 up, unlimited or quantity",
  );
});
