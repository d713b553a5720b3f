import { resolve } from "node:path";
import { expect, test } from "vitest";
import { parseProductAddress } from "#app/platform/runtime/product-address.ts";
import { settingErrors } from "#app/platform/runtime/settings.ts";

const MYSQL = "mysql://app:s3cret@db.example.com/shop";

test.each([
  ["connection_limit=5&multipleStatements=true", "if-offered"],
  ["ssl-mode=DISABLED", "none"],
  ["ssl-mode=PREFERRED", "required"],
  ["sslMode=VERIFY_IDENTITY", "verify-identity"],
  ["sslmode=verify-full", "verify-identity"],
  ["sslaccept=strict", "verify-identity"],
  ["ssl=true", "verify-identity"],
  ['ssl={"rejectUnauthorized":true}', "verify-identity"],
  ["tls=skip-verify", "required"],
  ["sslca=ca.pem", "verify-ca"],
  ["ssl-cert=own.pem&ssl-key=own.key", "required"],
  ["ssl=true&ssl=false", "verify-identity"],
])("MySQL's option %s means %s", (options, encryption) => {
  expect(parseProductAddress(`${MYSQL}?${options}`)).toMatchObject({ encryption });
});

test("a password is decoded, and a file is found from the working folder", () => {
  expect(parseProductAddress("mysql2://app:p%2Fa@ss@[::1]:3307/shop")).toMatchObject({
    server: { host: "::1", port: 3307 },
    login: { user: "app", password: "p/a@ss", database: "shop" },
  });
  expect(
    ["file:./dev.db?connection_limit=1", "file:/data/a b.db", "file:///data/a%20b.db"].map(
      (url) => parseProductAddress(url).path,
    ),
  ).toEqual([resolve("dev.db"), "/data/a b.db", "/data/a b.db"]);
});

test.each([
  [`${MYSQL}?ssl-mode=sometimes`, "TLS option"],
  [`${MYSQL}?ssl=`, "TLS option"],
  [`${MYSQL}?sslidentity=own.p12`, "TLS option"],
  [`${MYSQL}?requireSSL=true`, "TLS option"],
  ["mysql://app:s3cret@127.0.0.1/shop?sslaccept=strict", "against an IP address"],
  [`${MYSQL}#?ssl=true`, "Percent-encode"],
  ["mysql://app:1/s3cret@db.example.com/shop", "Percent-encode"],
  ["mysql://app:s3cret%@db.example.com/shop", "%25"],
  ["mysql://app:s3cret@db.example.com", "Name the database"],
  ["file::memory:", "path of a file"],
  ["libsql://shop.example.com?authToken=s3cret", "Expected an address"],
])("%s is refused, and not repeated", (url, problem) => {
  const errors = settingErrors({ PRODUCT_DATABASE_URL: url });

  expect(errors).toEqual([
    { name: "PRODUCT_DATABASE_URL", message: expect.stringContaining(problem) },
  ]);
  expect(errors[0].message).not.toContain("s3cret");
});

test("the two addresses must be of one kind", () => {
  expect(
    settingErrors({ PRODUCT_DATABASE_URL: MYSQL, PRODUCT_WRITE_DATABASE_URL: "file:app.db" }),
  ).toMatchObject([{ name: "PRODUCT_WRITE_DATABASE_URL" }]);
});
