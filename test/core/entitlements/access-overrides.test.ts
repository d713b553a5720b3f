import { describe, expect, test } from "vitest";
import { findFeature } from "#app/core/catalog/catalog.ts";
import { traceFeature } from "#app/core/entitlements/trace.ts";
import {
  account,
  allowedBy,
  day,
  deniedFor,
  item,
  justBefore,
  override,
  subscription,
  TODAY,
} from "#test/support/facts.ts";

const PRO = subscription("active");
const TEAM = subscription("active", { items: [item("price_team", 8)] });

describe("an override that grants", () => {
  test("adds a plan until its expiry, which is exclusive", () => {
    const unlocked = account([], { overrides: [override({ type: "plan", plan: "pro" })] });

    expect(unlocked).toMatchObject({ plan: "pro", source: "override", until: day(2) });
    expect(unlocked.ask("export", { at: justBefore(day(2)) })).toMatchObject(allowedBy("override"));
    expect(unlocked.ask("export", { at: day(2) })).toMatchObject(deniedFor("override_expired"));
  });

  test("gives way to the offer of an upgrade once it expired long ago", () => {
    const unlocked = account([], { overrides: [override({ type: "plan", plan: "pro" })] });

    expect(unlocked.ask("export", { at: day(60) })).toMatchObject(deniedFor("not_in_plan"));
  });

  test("gives a plan sold by the seat in the size that the account had, or else one", () => {
    const overrides = [override({ type: "plan", plan: "team" })];
    const lapsed = subscription("unpaid", { items: [item("price_team", 15)] });
    const otherPlan = subscription("active", { items: [item("price_pro", 40)] });

    expect(account([lapsed], { overrides }).ask("seats")).toMatchObject(
      allowedBy("override", { limit: 15 }),
    );
    expect(account([otherPlan], { overrides }).ask("seats").limit).toBe(5);
    expect(account([], { overrides }).ask("seats").limit).toBe(1);
  });

  test("gives nothing before its start", () => {
    const coming = account([], {
      overrides: [override({ type: "feature", feature: "sso" }, [1, 2])],
    });

    expect(coming.ask("sso")).toMatchObject({ ...deniedFor("not_in_plan"), until: day(1) });
    expect(coming.ask("sso", { at: day(1) })).toMatchObject(
      allowedBy("override", { plan: "free" }),
    );
  });

  test("never lowers a plan or a limit", () => {
    const overrides = [
      override({ type: "plan", plan: "pro" }),
      override({ type: "limit", feature: "seats", limit: 2 }, [0, 2], "ovr_2"),
    ];
    const team = account([TEAM], { overrides });

    expect(team).toMatchObject({ plan: "team", source: "plan", until: null });
    expect(team.ask("seats")).toMatchObject(allowedBy("plan", { limit: 8 }));
  });

  test("runs on without a break into one that follows it", () => {
    const sso = { type: "feature", feature: "sso" };
    const overrides = [override(sso), override(sso, [2, 5], "ovr_2")];

    expect(account([], { overrides }).ask("sso").until).toBe(day(5));
  });

  test("gives nothing once the catalogue has dropped what it names", () => {
    expect(account([], { overrides: [override({ type: "plan", plan: "gold" })] }).plan).toBe(
      "free",
    );
  });
});

describe("an override that blocks", () => {
  test("beats a paid plan and a grant, for that feature alone", () => {
    const overrides = [
      override({ type: "block", feature: "export" }),
      override({ type: "feature", feature: "export" }, [0, 9], "ovr_2"),
    ];
    const blocked = account([PRO], { overrides });

    expect(blocked.ask("export")).toMatchObject({ ...deniedFor("blocked"), until: day(2) });
    expect(blocked.ask("dashboards").allowed).toBe(true);
  });

  test("takes even the default plan when it blocks all", () => {
    const blocked = account([PRO], { overrides: [override({ type: "block", feature: "all" })] });

    expect(Object.values(blocked.features).map(({ reason }) => reason)).toEqual(
      Array(5).fill("blocked"),
    );
    expect(blocked.ask("projects").limit).toBe(0);
  });
});

describe("several sources", () => {
  const overrides = [override({ type: "limit", feature: "projects", limit: 100 })];
  const withAddon = subscription("active", { items: [item("price_pro"), item("price_extra", 2)] });

  test("that give the same are reported in order of precedence", () => {
    const both = account([PRO], { overrides: [override({ type: "plan", plan: "pro" })] });

    expect(both.ask("export")).toMatchObject(allowedBy("plan", { until: null }));
  });

  test("make a limit from the largest, plus add-ons", () => {
    const raised = account([withAddon], { overrides });

    expect(raised.ask("projects")).toMatchObject(
      allowedBy("override", { limit: 120, until: day(2) }),
    );
    expect(raised.ask("projects", { at: day(2) })).toMatchObject(allowedBy("plan", { limit: 40 }));
  });

  test("are all in the trace, won or lost", () => {
    const { sources, catalog } = account([withAddon], { overrides });
    const { grants } = traceFeature(sources, findFeature(catalog, "projects"), TODAY);

    expect(grants.map(({ kind, gives, verdict }) => [kind, gives, verdict])).toEqual([
      ["plan", 20, "outranked"],
      ["addon", 20, "added"],
      ["override", 100, "won"],
      ["default", 3, "outranked"],
    ]);
  });

  test("report an add-on that is bought over the default plan", () => {
    const extra = account([subscription("active", { items: [item("price_extra")] })]);

    expect(extra.ask("projects")).toMatchObject(allowedBy("addon", { plan: "free", limit: 13 }));
  });
});

describe("a limit", () => {
  test.each([
    [{ usage: 2 }, true],
    [{ usage: 3 }, false],
    [{ usage: 3, amount: 0 }, true],
    [{ usage: 1, amount: 2 }, true],
    [{ usage: 1, amount: 3 }, false],
    [{ amount: 4 }, false],
  ])("of 3, asked %j, allows: %s", (amounts, allowed) => {
    expect(account([]).ask("projects", amounts).allowed).toBe(allowed);
  });

  test("that is reached says its size and what gives more", () => {
    expect(account([]).ask("projects", { usage: 3 })).toMatchObject({
      ...deniedFor("limit_reached"),
      limit: 3,
      message: "Projects is limited to 3. Your plan is Free. More needs Pro.",
    });
  });

  test("that is unlimited is null, and allows any usage", () => {
    expect(account([TEAM]).ask("projects", { usage: 1e9 })).toMatchObject(
      allowedBy("plan", { limit: null }),
    );
  });
});
