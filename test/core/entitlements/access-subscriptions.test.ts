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

const trial = (more = {}) => subscription("trialing", { trialEnd: day(4), invoices: [], ...more });

describe("an account that has bought nothing", () => {
  test("has the default plan", () => {
    const free = account([]);

    expect(free).toMatchObject({ plan: "free", source: "default", status: null, until: null });
    expect(free.ask("projects")).toMatchObject(allowedBy("default", { limit: 3 }));
    expect(free.ask("sso").message).toBe("Single sign-on needs Team. Your plan is Free.");
  });

  test("has nothing where there is no default plan", () => {
    const nobody = account([], { policy: "default_plan: none" });

    expect(nobody).toMatchObject({ plan: null, source: null });
    expect(nobody.ask("dashboards")).toMatchObject(deniedFor("never_paid"));
  });
});

describe("an active subscription", () => {
  test("gives its plan and nothing higher", () => {
    const pro = account([subscription("active")]);

    expect(pro.ask("export")).toMatchObject(allowedBy("plan", { plan: "pro", until: null }));
    expect(pro.ask("sso")).toMatchObject(deniedFor("not_in_plan"));
  });

  test("counts every item of every subscription", () => {
    const both = account([
      subscription("active", { items: [item("price_pro"), item("price_extra", 2)] }),
      subscription("active", { id: "sub_2", customerId: "cus_2", items: [item("price_extra")] }),
    ]);

    expect(both.ask("projects")).toMatchObject(allowedBy("plan", { limit: 50 }));
  });

  test("keeps its access after its period ends with no news", () => {
    expect(account([subscription("active")]).ask("export", { at: day(400) }).allowed).toBe(true);
  });

  test("loses nothing to another that has ended", () => {
    const ended = subscription("canceled", {
      id: "sub_2",
      createdAt: day(-1),
      items: [item("price_team")],
    });
    const pro = account([subscription("active"), ended]);

    expect(pro).toMatchObject({ plan: "pro", source: "plan", status: "active" });
    expect(pro.ask("sso")).toMatchObject(deniedFor("canceled"));
  });
});

describe("a trial", () => {
  test("has its plan's own features and limits", () => {
    const trying = account([trial()]);

    expect(trying.ask("projects")).toMatchObject(allowedBy("trial", { limit: 20 }));
    expect(trying.ask("sso").allowed).toBe(false);
  });

  test("ends after the leeway when no news comes", () => {
    const trying = account([trial()]);
    const end = day(4 + 1 / 24);

    expect(trying.ask("export", { at: justBefore(end) })).toMatchObject(
      allowedBy("trial", { until: end }),
    );
    expect(trying.ask("export", { at: end })).toMatchObject(deniedFor("trial_ended"));
  });

  test("never relabels what is paid for", () => {
    const both = account([
      subscription("active"),
      trial({ id: "sub_2", items: [item("price_team")] }),
    ]);

    expect(both).toMatchObject({ plan: "pro", source: "plan" });
    expect(both.ask("export")).toMatchObject(allowedBy("plan", { until: null }));
    expect(both.ask("sso")).toMatchObject(allowedBy("trial"));
  });

  test("never lowers a paid limit", () => {
    const paid = subscription("active", { items: [item("price_team", 12)] });

    expect(account([paid, trial({ id: "sub_2" })]).ask("seats")).toMatchObject(
      allowedBy("plan", { limit: 12 }),
    );
  });
});

describe("a scheduled cancellation", () => {
  test("ends access at its time, by the clock alone", () => {
    const leaving = account([subscription("active", { cancelAt: day(20) })]);

    expect(leaving.ask("export", { at: justBefore(day(20)) })).toMatchObject(
      allowedBy("plan", { until: day(20) }),
    );
    expect(leaving.ask("export", { at: day(20) })).toMatchObject({
      ...deniedFor("canceled"),
      plan: "free",
    });
  });

  test("cuts a trial's leeway short", () => {
    expect(account([trial({ cancelAt: day(4) })]).ask("export").until).toBe(day(4));
  });
});

describe("nothing is given", () => {
  test.each([
    ["incomplete", {}, "payment_pending"],
    ["incomplete_expired", {}, "payment_failed"],
    ["unpaid", {}, "payment_failed"],
    ["canceled", { cancelAt: day(20), trialEnd: day(5) }, "canceled"],
    ["canceled", { cancellationReason: "payment_failed" }, "payment_failed"],
    ["canceled", { trialEnd: day(-1), endedAt: day(-1), invoices: [] }, "trial_ended"],
    ["paused", { pauseReason: "pause_requested" }, "paused"],
    ["paused", { pauseReason: "trial_end_without_payment_method" }, "trial_ended"],
    ["a_status_from_the_future", {}, "not_in_plan"],
  ])("by a subscription that is %s %j", (status, details, reason) => {
    const nothing = account([subscription(status, details)]);

    expect(nothing).toMatchObject({ plan: "free", source: "default", status });
    expect(nothing.ask("export")).toMatchObject(deniedFor(reason));
  });

  test("by a checkout that has only started, which is pending for an hour", () => {
    const buying = account([], { checkoutStartedAt: day(0) });

    expect(buying.ask("export")).toMatchObject(deniedFor("payment_pending"));
    expect(buying.ask("export", { at: day(1 / 24) })).toMatchObject(deniedFor("not_in_plan"));
  });
});

describe("a price that the catalogue lacks", () => {
  const moved = subscription("active", { items: [item("price_unmapped")] });

  test("gives nothing to a subscription that never had a plan, and says why", () => {
    expect(account([moved]).ask("export")).toMatchObject(deniedFor("unmapped_price"));
  });

  test("keeps the plan that the subscription last had, read after read", () => {
    const before = account([subscription("active", { items: [item("price_team", 8)] })]);
    const once = account([moved], { remembered: before.remembered });
    const twice = account([moved], { remembered: once.remembered });

    expect(twice.ask("seats")).toMatchObject(allowedBy("plan", { plan: "team", limit: 8 }));
  });

  test("keeps the plan on its invoices when we never saw the subscription before", () => {
    const invoices = [...moved.invoices, invoice("paid", [item("price_pro", 1, [-40, -10])])];

    expect(account([{ ...moved, invoices }]).plan).toBe("pro");
  });

  test("keeps an add-on whose lookup key has moved to a new price", () => {
    const items = [item("price_pro"), item("price_extra")];
    const { remembered } = account([subscription("active", { items })]);
    items[1].price.lookupKey = null;

    expect(account([subscription("active", { items })], { remembered }).ask("projects").limit).toBe(
      30,
    );
  });

  test("keeps nothing once the subscription ends", () => {
    const { remembered } = account([subscription("active")]);

    expect(account([{ ...moved, status: "canceled" }], { remembered }).plan).toBe("free");
  });
});

describe("money taken back", () => {
  const paidThen = (reversal, period = [-10, 20]) =>
    subscription("active", {
      invoices: [invoice("paid", [item("price_pro", 1, period)], reversal)],
    });

  test("by a full refund is only flagged, unless policy revokes", () => {
    const refunded = [paidThen({ refund: "full" })];

    expect(account(refunded).ask("export").allowed).toBe(true);
    expect(account(refunded, { policy: "refund: revoke" }).ask("export")).toMatchObject(
      deniedFor("refunded"),
    );
  });

  test("by a refund of the period's only charge revokes, though its credit paid for a change", () => {
    const refunded = paidThen({ refund: "full" });
    const byCredit = { reason: "subscription_update", isPaidByCredit: true };
    refunded.invoices.unshift(invoice("paid", [item("price_pro", 2, [-5, 20])], byCredit));

    expect(account([refunded], { policy: "refund: revoke" }).ask("export")).toMatchObject(
      deniedFor("refunded"),
    );
  });

  test.each(["needs_response", "under_review", "lost"])(
    "by a chargeback (%s) revokes",
    (dispute) => {
      expect(account([paidThen({ dispute })]).ask("export")).toMatchObject(deniedFor("disputed"));
      expect(
        account([paidThen({ dispute })], { policy: "dispute: flag" }).ask("export").allowed,
      ).toBe(true);
    },
  );

  test.each([
    ["a partial refund", paidThen({ refund: "partial" })],
    ["an inquiry", paidThen({ dispute: "warning_needs_response" })],
    ["a dispute that was won", paidThen({ dispute: "won" })],
    ["a refund of an earlier period", paidThen({ refund: "full" }, [-40, -10])],
  ])("by %s never revokes", (_name, one) => {
    expect(account([one], { policy: "refund: revoke" }).ask("export").allowed).toBe(true);
  });

  test("by pausing collection revokes from the end of the paid time until it resumes, where policy says so", () => {
    const paused = [subscription("active", { pausedCollection: { resumesAt: day(25) } })];
    const strict = account(paused, { policy: "paused_collection: revoke" });

    expect(account(paused).ask("export").allowed).toBe(true);
    expect(strict.ask("export")).toMatchObject(allowedBy("plan", { until: day(20) }));
    expect(strict.ask("export", { at: day(20) })).toMatchObject({
      ...deniedFor("paused"),
      until: day(25),
    });
    expect(strict.ask("export", { at: day(25) }).allowed).toBe(true);
  });
});
