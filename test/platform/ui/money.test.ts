import { expect, test } from "vitest";
import { formatMoney } from "#app/platform/lib/money.ts";

test.each([
  ["dollars are sent in cents", 4900, "usd", "$49.00"],
  ["a refund keeps its sign", -1050, "eur", "-€10.50"],
  ["large amounts are grouped", 123_456_789, "GBP", "£1,234,567.89"],
  ["yen have no minor unit", 4900, "jpy", "¥4,900"],
  ["won have no minor unit", 59_000, "krw", "₩59,000"],
  ["dinars are sent in thousandths", 12_340, "kwd", "KWD 12.340"],
  ["krónur are whole, but sent in hundredths", 50_000, "isk", "ISK 500"],
  ["shillings are whole, but sent in hundredths", 500, "ugx", "UGX 5"],
  ["forints are sent in hundredths", 1045, "huf", "HUF 10.45"],
  ["a monthly share is rounded to the minor unit", 100_000 / 12, "jpy", "¥8,333"],
  ["a code that is not ISO still shows", 250, "usdc", "2.50 USDC"],
])("%s", (_case, amount, currency, shown) => {
  expect(formatMoney(amount, currency).replaceAll("\u00a0", " ")).toBe(shown);
});
