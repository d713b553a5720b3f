import { expect, test } from "vitest";
import { cluesIn } from "#app/core/accounts/search/clues.ts";
import { searchText } from "#app/core/accounts/search/pasted-text.ts";
import { isPublicDomain } from "#app/core/accounts/search/public-domains.ts";

test.each([
  "#4F2A9C1B-0001",
  "# 4F2A9C1B-0001",
  "inv. no.4F2A9C1B-0001",
  "Rechnung Nr. 4F2A9C1B–0001 vom Montag",
  "Invoice number 4F2A9C1B 0001",
  "Invoice-4F2A9C1B-0001.pdf",
  "On 3 and 14 May 2040 I paid 20, 40 and 60 euros, and 4F2A9C1B-0001 is still open",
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
  ["ending in 4242", "4242"],
  ["You charged my Visa ending in 4242 twice today", "4242"],
  ["The last four digits are 0069, from ann@acme.example", "0069"],
  ["I paid for the year ending in 2040 already", null],
  ["東京 2000", null],
  ["Studio 2000", null],
  ["1234-5678", null],
  ["42424", null],
  ["#1042", null],
])("the card in %j is %j", (text, card) => {
  expect(cluesIn(text).card).toBe(card);
});

test.each([
  ["I sign in as 'ann@acme.example'", ["ann@acme.example"]],
  ["Write to “o'neil+a@acme.example”!", ["o'neil+a@acme.example"]],
  ["email=**ann@acme.example**", ["ann@acme.example"]],
  ["Paid as a@pay.example/b@acme.example", ["a@pay.example", "b@acme.example"]],
])("the addresses in %j are %j", (text, addresses) => {
  expect(cluesIn(text).addresses).toEqual(addresses);
});

test.each([
  ["4242-4242-4242-1881", "•••• 1881"],
  ["Amex 3782 822463 10005", "Amex •••• 0005"],
  ["4242424242421881", "4242424242421881"],
  ["1234-5678-9012", "1234-5678-9012"],
])("a card's whole number is not searched for: %j is read as %j", (pasted, text) => {
  expect(searchText.parse(pasted)).toBe(text);
});

test("a company's domain is not taken for a mail provider's", () => {
  const domains = ["gmail.com", "yahoo.co.uk", "gmx.de", "live.acme.com", "outlook.example"];
  expect(domains.map(isPublicDomain)).toEqual([true, true, true, false, false]);
});
