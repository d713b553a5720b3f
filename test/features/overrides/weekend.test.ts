import { expect, test } from "vitest";
import { mondayMorning } from "#app/features/overrides/weekend.ts";

test.each([
  ["a Friday evening", "2027-01-08T17:30:00Z", "Europe/Berlin", "2027-01-11T08:00:00Z"],
  ["a Sunday night", "2027-01-10T22:59:30Z", "Europe/Berlin", "2027-01-11T08:00:00Z"],
  ["Monday before work", "2027-01-11T02:00:00Z", "Europe/Berlin", "2027-01-11T08:00:00Z"],
  ["Monday at nine sharp", "2027-01-11T08:00:00Z", "Europe/Berlin", "2027-01-18T08:00:00Z"],
  [
    "Monday in UTC, still Sunday there",
    "2027-01-11T03:00:00Z",
    "America/Los_Angeles",
    "2027-01-11T17:00:00Z",
  ],
  [
    "Sunday in UTC, Monday noon there",
    "2027-01-10T23:00:00Z",
    "Pacific/Auckland",
    "2027-01-17T20:00:00Z",
  ],
  [
    "the weekend that clocks go forward",
    "2027-03-12T22:00:00Z",
    "America/New_York",
    "2027-03-15T13:00:00Z",
  ],
  [
    "the weekend that they go back",
    "2027-10-29T16:00:00Z",
    "Europe/London",
    "2027-11-01T09:00:00Z",
  ],
  ["a zone that is off the hour", "2026-12-31T12:00:00Z", "Asia/Kathmandu", "2027-01-04T03:15:00Z"],
])("from %s, a weekend ends on Monday at 09:00", (_case, from, zone, end) => {
  expect(mondayMorning(Date.parse(from), zone)).toEqual(new Date(end));
});
