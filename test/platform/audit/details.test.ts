import { expect, test } from "vitest";
import { gistOf } from "#app/platform/audit/details.ts";

test("an entry with no reason is told apart by its plain values, not by ids and times", () => {
  const override = {
    id: "783c797f-0eab-4df8-a2de-0eb8d84e3202",
    effect: { type: "plan", plan: "pro" },
    expiresAt: "2030-01-31T09:00:00.000Z",
    override: "Pro plan",
  };
  const before = { ...override, status: "scheduled" };
  const after = { ...override, status: "active", wholeBatch: false };

  expect(gistOf({ before, after })).toBe(
    "Override: Pro plan · Status: scheduled → active · Whole batch: false",
  );
  expect(gistOf({ before, after, reason: "Pilot" })).toBe("Pilot");
});
