import { expect, test } from "vitest";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { clientAddressReader } from "#app/server/client-address.ts";
import { audited } from "#test/platform/audit/trail.ts";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

test.each([
  ["no proxy is trusted", [], "10.0.0.1", "192.0.2.1", "10.0.0.1"],
  ["the sender is not the proxy", ["10.0.0.0/8"], "192.0.2.9", "192.0.2.1", "192.0.2.9"],
  ["the visitor adds a claim", ["10.0.0.0/8"], "10.0.0.1", "10.0.0.7, 192.0.2.1", "192.0.2.1"],
  ["there are two proxies", ["10.0.0.0/8"], "::ffff:10.0.0.1", "192.0.2.1, 10.0.0.2", "192.0.2.1"],
  ["the proxy adds a port", ["10.0.0.1"], "10.0.0.1", "192.0.2.1:5123", "192.0.2.1"],
  ["all of it is IPv6", ["fd00::/8"], "fd00::1", "[2001:db8::1]:443", "2001:db8::1"],
  ["the header is nonsense", ["10.0.0.1"], "10.0.0.1", "192.0.2.1, unknown", "10.0.0.1"],
  ["there is no header", ["10.0.0.1"], "10.0.0.1", undefined, "10.0.0.1"],
])("the visitor's address when %s", (_name, proxies, remoteAddress, forwarded, expected) => {
  const request = { socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } };

  expect(clientAddressReader(proxies)(request)).toBe(expected);
});

test("behind a trusted proxy, the audit trail has the visitor's address", async () => {
  const app = await startApp({ env: { TRUSTED_PROXIES: "10.0.0.0/8, 127.0.0.1" } });
  const admin = await signedIn(app, "admin");

  await admin.submit(
    "/keys",
    "create",
    { name: "A", role: "app" },
    { "x-forwarded-for": "192.0.2.1" },
  );

  expect(await audited(app, "key.created")).toMatchObject([{ address: "192.0.2.1" }]);
});

test("a proxy that is not an address is refused at start", () => {
  expect(() => parseSettings({ TRUSTED_PROXIES: "true" })).toThrow(/TRUSTED_PROXIES: Expected/);
});
