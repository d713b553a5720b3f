import { describe, expect, test } from "vitest";
import {
  account,
  allowedBy,
  day,
  deniedFor,
  invoice,
  item,
  justBefore,
  subscription,
} from "#test/support/facts.ts";

const THIS_MONTH = [-1, 29];
const LAST_MONTH = [-31, -1];

/** Paid for last month; yesterday's renewal failed. */
function pastDue({ now = "price_pro", paid = "price_pro", ...more } = {}) {
  const items = [item(now, 1, THIS_MONTH)];
  const invoices = [invoice("open", items), invoice("paid", [item(paid, 1, LAST_MONTH)])];
  return subscription("past_due", { items, invoices, ...more });
}

describe("a failed renewal", () => {
  test("has grace from the day its invoice was finalised", () => {
    const late = account([pastDue()]);

    expect(late).toMatchObject({ plan: "pro", source: "grace", until: day(2) });
    expect(late.ask("export", { at: justBefore(day(2)) })).toMatchObject(allowedBy("grace"));
    expect(late.ask("export", { at: day(2) })).toMatchObject(deniedFor("payment_failed"));
  });

  test("keeps the plan in grace after a move to a lower one and straight back", () => {
    const late = pastDue({ now: "price_team", paid: "price_team" });
    const rest = (price, quantity) => item(price, quantity, [-10, -1]);
    const changes = invoice("paid", [rest("price_pro", 1), rest("price_team", 3)], {
      reason: "subscription_update",
    });
    const [toPro] = changes.lines;
    changes.lines.push({ ...toPro, amount: -toPro.amount });
    late.invoices.splice(1, 0, changes);

    expect(account([late])).toMatchObject({ plan: "team", source: "grace" });
  });

  test("has grace from the due date of an invoice that has one", () => {
    const late = pastDue();
    late.invoices[0].dueAt = day(-0.5);

    expect(account([late]).until).toBe(day(2.5));
  });

  test("has grace when Stripe pauses it instead", () => {
    const paused = { ...pastDue(), status: "paused", pauseReason: "first_payment_failure" };

    expect(account([paused]).ask("export")).toMatchObject(allowedBy("grace"));
  });

  test("keeps only what grace lists, and falls to the default plan for the rest", () => {
    const late = account([pastDue()], { policy: "grace: { keep: [dashboards] }" });

    expect(late.ask("dashboards")).toMatchObject(allowedBy("grace"));
    expect(late.ask("export")).toMatchObject(deniedFor("payment_failed"));
    expect(late.ask("projects")).toMatchObject(allowedBy("default", { limit: 3 }));
  });

  test("does not restart grace with the next unpaid invoice", () => {
    const invoices = [
      invoice("open", [item("price_pro", 1, THIS_MONTH)]),
      invoice("open", [item("price_pro", 1, LAST_MONTH)]),
      invoice("paid", [item("price_pro", 1, [-61, -31])]),
    ];

    expect(account([pastDue({ invoices })]).ask("export")).toMatchObject(
      deniedFor("payment_failed"),
    );
  });

  test("does not restart grace with a change of plan that costs nothing", () => {
    const late = pastDue();
    const free = { reason: "subscription_update", total: 0 };
    late.invoices.unshift(invoice("paid", [item("price_pro", 1, [0, 29])], free));

    expect(account([late]).until).toBe(day(2));
  });

  test("is not dated by an old debt from before the last payment", () => {
    const late = pastDue();
    late.invoices.push(invoice("open", [item("price_pro", 1, [-61, -31])]));

    expect(account([late]).until).toBe(day(2));
  });

  test("has no grace after a trial, whose zero invoice is no payment", () => {
    const late = pastDue();
    late.invoices[1].total = 0;

    expect(account([late]).ask("export")).toMatchObject(deniedFor("payment_failed"));
  });

  test("has no grace when its only payment was charged back", () => {
    const late = pastDue();
    late.invoices[1].dispute = "lost";

    expect(account([late]).ask("export").allowed).toBe(false);
  });

  test.each([
    ["an upgrade", { now: "price_team", paid: "price_pro" }],
    ["a downgrade", { now: "price_pro", paid: "price_team" }],
  ])("has grace for the lower plan after %s", (_name, plans) => {
    const late = account([pastDue(plans)]);

    expect(late).toMatchObject({ plan: "pro", source: "grace" });
    expect(late.ask("sso").allowed).toBe(false);
  });

  test("has grace when it last paid at a price since retired", () => {
    expect(account([pastDue({ paid: "price_unmapped" })])).toMatchObject({
      plan: "pro",
      source: "grace",
    });
  });
});

describe("an upgrade whose payment failed", () => {
  function upgrading(status, wanted, paid = [item("price_pro")]) {
    const rest = wanted.map((one) => ({ ...one, periodStart: day(-1) }));
    const invoices = [
      invoice("open", rest, { reason: "subscription_update" }),
      invoice("paid", paid),
    ];
    return account([subscription(status, { items: wanted, invoices })], {
      policy: "grace: { keep: [dashboards, projects] }",
    });
  }

  test("keeps the plan last paid for, in full, to the end of the paid period", () => {
    const late = upgrading("past_due", [item("price_team")]);

    expect(late.ask("export", { at: day(19) })).toMatchObject(
      allowedBy("plan", { plan: "pro", until: day(20) }),
    );
    expect(late.ask("export", { at: day(20) })).toMatchObject(deniedFor("payment_failed"));
  });

  test.each(["past_due", "active"])("gives nothing of the higher plan while %s", (status) => {
    const late = upgrading(status, [item("price_team")]);

    expect(late.ask("sso")).toMatchObject(deniedFor("payment_failed"));
    expect(late.ask("projects").limit).toBe(20);
  });

  test("gives nothing of a higher plan that an earlier downgrade credited back", () => {
    const update = { reason: "subscription_update" };
    const invoices = [
      invoice("open", [item("price_team", 1, [-1, 20])], update),
      invoice("paid", [item("price_pro", 1, [-5, 20])], { ...update, total: -2500 }),
      invoice("paid", [item("price_team")]),
    ];

    expect(
      account([subscription("past_due", { items: [item("price_team")], invoices })]).plan,
    ).toBe("pro");
  });

  test.each([null, "lost"])(
    "keeps a period that a downgrade's credit paid for (earlier dispute: %s)",
    (dispute) => {
      const invoices = [
        invoice("open", [item("price_team", 1, [-1, 20])], { reason: "subscription_update" }),
        invoice("paid", [item("price_pro", 1, [-10, 20])], { total: -500 }),
        invoice("paid", [item("price_team", 1, [-40, -10])], { dispute }),
      ];
      const late = account([subscription("past_due", { items: [item("price_team")], invoices })]);

      expect([late.plan, late.source]).toEqual(["pro", "plan"]);
    },
  );

  test("gives nothing of the higher plan to one who had the lower for free", () => {
    const wanted = [item("price_team", 1, [-1, 20])];
    const invoices = [
      invoice("open", wanted, { reason: "subscription_update" }),
      invoice("paid", [item("price_pro")], { total: 0 }),
    ];
    const late = account([subscription("active", { items: wanted, invoices })]);

    expect(late.plan).toBe("pro");
    expect(late.ask("sso")).toMatchObject(deniedFor("payment_failed"));
  });

  test("gives no seats beyond those paid for", () => {
    const late = upgrading("past_due", [item("price_team", 50)], [item("price_team", 5)]);

    expect(late.ask("seats").limit).toBe(5);
  });

  test("gives a paid add-on once, and an unpaid one not at all", () => {
    const withExtra = [item("price_pro"), item("price_extra")];

    expect(upgrading("past_due", withExtra).ask("projects").limit).toBe(20);
    expect(
      upgrading("past_due", [item("price_team"), item("price_extra")], withExtra).ask("projects")
        .limit,
    ).toBe(30);
  });
});
