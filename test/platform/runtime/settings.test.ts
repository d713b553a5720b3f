import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readEnvironment } from "#app/platform/runtime/env-file.server.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { catalogFile } from "#test/support/catalog.ts";

test("the public address is formed from host and port unless it is given", () => {
  expect(parseSettings({}).PUBLIC_URL).toBe("http://127.0.0.1:3000");
  expect(parseSettings({ HOST: "::1", PORT: "80" }).PUBLIC_URL).toBe("http://[::1]");
  expect(parseSettings({ PUBLIC_URL: "https://example.com/" }).PUBLIC_URL).toBe(
    "https://example.com",
  );
});

test("blank values are unset, and several webhook secrets are split", () => {
  const settings = parseSettings({
    STRIPE_API_BASE: " ",
    STRIPE_WEBHOOK_SECRET: "whsec_a, whsec_b,",
  });

  expect(settings.STRIPE_API_BASE).toBeUndefined();
  expect(settings.STRIPE_WEBHOOK_SECRET).toEqual(["whsec_a", "whsec_b"]);
});

test("every fault is named at once, and no value is repeated", () => {
  const faulty = () =>
    parseSettings({
      PORT: "eighty",
      STRIPE_SECRET_KEY: "pk_test_hidden",
      DATABASE_URL: "mysql://u:hidden@db",
    });

  expect(faulty).toThrow(/PORT: Expected a whole number.*DATABASE_URL.*publishable key/s);
  expect(faulty).not.toThrow(/hidden/);
});

test("a .env saved by PowerShell reads like a clean one", () => {
  const path = catalogFile("");
  writeFileSync(path, '\uFEFFexport FIRST="one two"\r\n# A comment\r\nSECOND = two\r\n', "utf16le");

  expect(readEnvironment(path)).toMatchObject({ FIRST: "one two", SECOND: "two" });
});

test("an error is described without its secrets", () => {
  const error = new Error("sk_live_abc123 failed at postgres://app:p@ss@db/name with whsec_xyz");

  expect(describeError(error)).toBe("sk_live_… failed at postgres://app:…@db/name with whsec_…");
});
