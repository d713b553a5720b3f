import { expect, test } from "vitest";
import { cluesIn } from "#app/core/accounts/search/clues.ts";
import { isPublicDomain } from "#app/core/accounts/search/public-domains.ts";

test.each([
  "#4F2A9C1B-0001",
  "# 4F2A9C1B-0001",
  "inv. no.4F2A9C1B-0001",
  "Rechnung Nr. 4F2A9C1B–0001 vom Montag",
  "Invoice number 4F2A9C1B 0001",
])("the invoice number is found in %j", (text) => {
  expect(cluesIn(text).numbers).toContain("4f2a9c1b-0001");
});

test.each([
  ["4242", "4242"],
  ["•••• 0069", "0069"],
  ["xxxx-xxxx-xxxx-4242", "4242"],
  ["Visa - 4242", "4242"],
  ["my card ending in 4242.", "4242"],
  ["last 4: 4242", "4242"],
  ["Studio 2000", null],
  ["1234-5678", null],
  ["42424", null],
  ["#1042", null],
])("the card in %j is %j", (text, card) => {
  expect(cluesIn(text).card).toBe(card);
});

test("a company's domain is not taken for a mail provider's", () => {
  const domains = ["gmail.com", "yahoo.co.uk", "gmx.de", "live.acme.com", "outlook.example"];
  expect(domains.map(isPublicDomain)).toEqual([true, true, true, false, false]);
});
