import { expect, test } from "vitest";
import { packRows, percentOf, rangeAround } from "#app/platform/ui/time-bar-layout.ts";

const june = { from: Date.parse("2026-06-01"), to: Date.parse("2026-07-01") };

test("a plan that starts as its trial ends shares the row, and an overlap gets its own", () => {
  const trial = { from: "2026-06-01", to: "2026-06-15" };
  const paid = { from: "2026-06-15", to: null };
  const override = { from: "2026-06-20", to: "2026-06-22" };

  expect(packRows([override, paid, trial], june)).toEqual([[trial, paid], [override]]);
});

test("a span that ended before the bar begins is left out", () => {
  expect(packRows([{ from: "2026-05-01", to: "2026-06-01" }], june)).toEqual([]);
});

test("a ten-year-old subscription leaves a weekend's override visible", () => {
  const weekend = { from: "2026-06-13", to: "2026-06-15" };
  const range = rangeAround([{ from: "2016-01-01", to: null }, weekend], Date.parse("2026-06-14"));

  expect(percentOf(weekend.to, range) - percentOf(weekend.from, range)).toBeGreaterThan(1);
  expect(percentOf("2016-01-01", range)).toBe(0);
});
