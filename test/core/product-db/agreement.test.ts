import { expect, test } from "vitest";
import { describeAgreement, isPoorAgreement } from "#app/core/product-db/agreement.ts";

test.each([
  ["a healthy product with a few faults", 212, 215, false],
  ["a product with three accounts, all wrong", 0, 3, false],
  ["a product with no customers yet", 0, 0, false],
  ["nine differences, however small the product", 0, 9, false],
  ["ten accounts, all wrong", 0, 10, true],
  ["exactly a quarter wrong", 75, 100, false],
  ["just over a quarter wrong", 74, 100, true],
])("whether agreement is poor for %s", (_, agreeing, compared, isPoor) => {
  expect(isPoorAgreement({ agreeing, compared })).toBe(isPoor);
});

test("agreement is told in accounts", () => {
  expect(describeAgreement({ agreeing: 9950, compared: 10_000 })).toBe(
    "agrees with Stripe on 9,950 of 10,000 accounts",
  );
});
