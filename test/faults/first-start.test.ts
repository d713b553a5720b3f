import { expect, test } from "vitest";
import { canReach, postgresUser } from "#db/embedded/binaries.ts";
import { packagePath } from "#db/package-path.ts";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { createDatabase } from "#test/support/database.ts";
import { callApi, createInstallation } from "#test/support/process.ts";
import { LONG } from "./deployment.ts";

test("serve needs only a database and the two Stripe secrets", LONG, async () => {
  // The simulator's address is there only so that nothing reaches Stripe itself.
  const { STRIPE_API_BASE, STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET } = stripeSettings(
    await startStripe(),
  );
  const DATABASE_URL = await createDatabase({ empty: true });
  const env = { DATABASE_URL, STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET, STRIPE_API_BASE };

  const server = await createInstallation({ env, catalog: null }).serve();

  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  expect((await fetch(server.url)).status).toBe(200);
  expect(await server.stop("SIGTERM")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Make the first admin"),
  });
});

// Only root can be both, and only if an ordinary user can reach Node and this checkout.
const ordinaryUser = postgresUser();
const paths = [process.execPath, packagePath("scripts")];
const USERS = [
  { name: "root", isPossible: ordinaryUser !== undefined },
  {
    name: "an ordinary user",
    user: ordinaryUser,
    isPossible: !ordinaryUser || paths.every((path) => canReach(ordinaryUser, path)),
  },
];

test.for(USERS)(
  "key create works on the embedded database before and beside serve, as $name",
  LONG,
  async ({ user, isPossible }, { skip }) => {
    skip(!isPossible);
    const env = { DATA_DIR: "data", ...stripeSettings(await startStripe()) };
    const installation = createInstallation({ env, user });

    const before = await installation.createKey();
    const server = await installation.serve();
    const beside = await installation.createKey();

    for (const key of [before, beside]) {
      expect(key).toMatch(/^eik_\w+$/);
      expect((await callApi(server, key, "/accounts")).status).toBe(200);
    }
    expect(await server.stop("SIGTERM")).toMatchObject({ code: 0 });
  },
);
