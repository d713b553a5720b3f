import { expect, test } from "vitest";
import { judgeVersions } from "#app/features/setup/checks/endpoint.ts";

const PUBLIC_URL = "https://inspector.example.com";
const HANDLER = "https://app.example.com/webhooks/stripe";
const BASIL = "2025-03-31.basil";

const endpoint = (url, apiVersion, isEnabled = true) => ({ url, apiVersion, isEnabled });

test.each([
  ["an older version", [endpoint(HANDLER, "2024-06-20")], HANDLER, "warning"],
  ["the account's default", [endpoint(HANDLER, null)], HANDLER, "warning"],
  ["another month of the same release", [endpoint(HANDLER, "2025-05-28.basil")], HANDLER, "ok"],
  ["been disabled", [endpoint(HANDLER, "2024-06-20", false)], HANDLER, "warning"],
  [
    "a private address, and the same path as ours",
    [endpoint(HANDLER, "2024-06-20")],
    "http://web:3000/webhooks/stripe/",
    "warning",
  ],
  [
    "a private address that two could stand for",
    [endpoint(HANDLER, BASIL), endpoint("https://staging.example.com/webhooks/stripe", null)],
    "http://web:3000/webhooks/stripe",
    "skipped",
  ],
])("the product's endpoint is compared with ours when it has %s", (_, others, url, status) => {
  const endpoints = [endpoint(`${PUBLIC_URL}/webhooks/stripe`, BASIL), ...others];

  expect(judgeVersions(endpoints, { PUBLIC_URL, PRODUCT_WEBHOOK_URL: url })).toMatchObject([
    { status },
  ]);
});
