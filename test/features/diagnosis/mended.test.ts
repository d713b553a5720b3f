import { expect, test } from "vitest";
import { afterFixing } from "#app/features/diagnosis/after-fixing.ts";

const ALL_WELL = { cause: "has_access", action: null, unchecked: [], reply: "You have Pro." };

test("a fault is called mended once everything was checked and agrees", () => {
  expect(afterFixing(ALL_WELL).reply).toMatch(/it is mended now.*You have Pro\.$/);
});

test.each([
  { cause: "product_out_of_date" },
  { action: { type: "repair" } },
  { unchecked: ["The product's database was not checked."] },
])("a fault is not called mended with %j", (doubt) => {
  expect(afterFixing({ ...ALL_WELL, ...doubt }).reply).toBe("You have Pro.");
});
