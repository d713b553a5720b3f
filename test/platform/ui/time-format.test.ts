import { expect, test } from "vitest";
import {
  formatAge,
  formatDate,
  formatExact,
  formatInputValue,
} from "#app/platform/ui/time-format.ts";

test("the date is the viewer's, even across a new year", () => {
  expect(formatDate("2027-01-01T02:00:00Z", "America/Los_Angeles")).toBe("31 Dec 2026");
  expect(formatDate("2027-01-01T02:00:00Z", "Asia/Tokyo")).toBe("1 Jan 2027");
});

test("the hour that repeats when clocks go back is told apart by its zone", () => {
  expect(formatExact("2026-11-01T05:30:00Z", "America/New_York")).toBe("1 Nov 2026, 01:30:00 EDT");
  expect(formatExact("2026-11-01T06:30:00Z", "America/New_York")).toBe("1 Nov 2026, 01:30:00 EST");
});

test("midnight in a half-hour zone fills a date-time input as 00:00", () => {
  expect(formatInputValue("2026-09-04T18:30:00Z", "Asia/Kolkata")).toBe("2026-09-05T00:00");
});

test.each([
  ["2026-06-15T11:59:30Z", "just now"],
  ["2026-06-15T12:00:10Z", "just now"],
  ["2026-06-15T12:00:45Z", "in under a minute"],
  ["2026-06-15T11:59:00Z", "1 minute ago"],
  ["2026-06-15T11:00:10Z", "1 hour ago"],
  ["2026-06-17T00:00:00Z", "in 36 hours"],
  ["2026-06-18T11:59:00Z", "in 3 days"],
  ["2026-03-15T12:00:00Z", "3 months ago"],
  ["2023-06-15T12:00:00Z", "3 years ago"],
])("at noon on 15 June 2026, %s is %s", (at, age) => {
  expect(formatAge(at, "2026-06-15T12:00:00Z")).toBe(age);
});
