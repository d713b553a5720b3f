import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { CATALOG, catalogFile, catalogOf } from "#test/support/catalog.ts";

test("policy has its defaults, and the default plan is the first that is not sold", () => {
  const { policy, defaultPlan, accounts } = catalogOf();

  expect(defaultPlan.key).toBe("free");
  expect(accounts.metadata_key).toEqual(["account_id"]);
  expect(policy).toEqual({
    unknown_accounts: "deny",
    grace: { days: 3 },
    trial_leeway_minutes: 60,
    refund: "flag",
    dispute: "revoke",
    paused_collection: "flag",
    paid_time: "end",
  });
});

test("a price's own id is a closer match than its product", () => {
  const price = { id: "price_pro", product: "prod_team", lookupKey: null };

  expect(planOrAddonForPrice(catalogOf(), price).key).toBe("pro");
});

test.each([
  [
    "[dashboards, export]",
    "[dashboards, exprot]",
    'line 14: plans.pro.features.1: There is no feature "exprot". Did you mean "export"?',
  ],
  [
    "    limits: { projects: 3,",
    "    limit: { projects: 3,",
    'line 11: plans.free.limit: Unknown key. Did you mean "limits"?',
  ],
  ["projects: 20", "projects: -1", "line 15: plans.pro.limits.projects: Must not be negative"],
  [
    "projects: 20",
    "projects: lots",
    "line 15: plans.pro.limits.projects: Expected a whole number from 0 up, unlimited or quantity",
  ],
  ["projects: 20", "sso: 20", 'line 15: plans.pro.limits.sso: "sso" is not a limit.'],
  ["[dashboards, export]", "[seats]", 'line 14: plans.pro.features.0: "seats" is a limit.'],
  [
    "[prod_team]",
    "[price_pro]",
    'line 17: plans.team.stripe.0: "price_pro" already belongs to plans.pro.',
  ],
  [
    "addons:",
    "purchases: { price_pro: 7 }\naddons:",
    "line 20: purchases.price_pro: Expected a section such as { days: 7 }.",
  ],
  [
    "addons:",
    "policy: { grace: retries }\naddons:",
    "line 20: policy.grace: Expected a section such as { days: 3 } or { days: retries }.",
  ],
  ["  team:", "  pro:", "line 16: Map keys must be unique"],
  ["  free:", "\tfree:", "line 9: Tabs are not allowed as indentation"],
  [
    "addons:",
    "policy: { default_plan: fre }\naddons:",
    'line 20: policy.default_plan: There is no plan "fre". Did you mean "free"?',
  ],
  [
    "addons:",
    "policy: { refund: revok }\naddons:",
    'line 20: policy.refund: Expected flag or revoke. Did you mean "revoke"?',
  ],
  [
    "addons:",
    "policy: { grace: { days: 3d } }\naddons:",
    "line 20: policy.grace.days: Expected a number of days from 0 to 365, or retries",
  ],
])("changing %j to %j is refused with its line and cause", (from, to, message) => {
  expect(parseCatalog(CATALOG.replace(from, to)).error.message).toContain(
    `inspector.yaml ${message}`,
  );
});

test("an empty file is refused, since it would lock everyone out", () => {
  expect(parseCatalog("# nothing yet\n").error.message).toContain("No feature is declared");
});

const ACCENTED = CATALOG.replace("Export CSV", "Données – 5 €");

test.each([
  ["a byte order mark and CRLF", Buffer.from(`\uFEFF${ACCENTED.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\uFEFF${ACCENTED}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${ACCENTED}`, "utf16le").swap16()],
  [
    "a Windows code page",
    Buffer.from(ACCENTED.replace("–", "\x96").replace("€", "\x80"), "latin1"),
  ],
])("a file saved with %s reads like a clean one", (_name, bytes) => {
  const path = catalogFile("");
  writeFileSync(path, bytes);

  expect(readCatalogFile(path).catalog).toEqual(catalogOf(ACCENTED));
});
