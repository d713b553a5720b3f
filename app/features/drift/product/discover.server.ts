import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { needsStripeToLink } from "#app/core/product-db/product-account.ts";
import { readProductAccount } from "#app/core/product-db/read.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { reconcileLater } from "../repair/jobs.server.ts";
import { assessAccount } from "./assess.server.ts";
import { linkAccounts } from "./link.server.ts";
import { recordGrants } from "./record.server.ts";

const MAX_WAIT = 2 * SECOND;

/** Short, because an account that was asked for just before its sign-up commits is a miss too. */
const MISS_REMEMBERED_FOR = 5 * SECOND;
const MAX_MISSES_REMEMBERED = 10_000;

/** Lookups beyond this many are answered "unknown" without asking the product. */
const MAX_AT_ONCE = 50;

const lookups = resource("product.lookups", () => ({
  running: new Map<string, Promise<boolean>>(),
  missedUntil: new Map<string, number>(),
  pausedUntil: 0,
}));

/** Registers an account that only the product knows, and says whether it did. Never throws. */
export async function discoverAccount(inspector: Inspector, accountId: string): Promise<boolean> {
  if (!inspector.settings.PRODUCT_DATABASE_URL) return false;

  const { running, missedUntil, pausedUntil } = lookups(inspector);
  const quietUntil = Math.max(pausedUntil, missedUntil.get(accountId) ?? 0);
  if (inspector.now().getTime() < quietUntil) return false;

  let lookup = running.get(accountId);
  if (!lookup) {
    if (running.size >= MAX_AT_ONCE) return false;
    lookup = lookUp(inspector, accountId).finally(() => running.delete(accountId));
    running.set(accountId, lookup);
  }

  const late = (): Error => new Error("The product's database did not answer in time.");
  return withDeadline(lookup, MAX_WAIT, late).catch((error: unknown) => {
    lookups(inspector).pausedUntil = inspector.now().getTime() + MISS_REMEMBERED_FOR;
    inspector.log.warn({ problem: describeError(error) }, "An unknown account was not looked up");
    return false;
  });
}

async function lookUp(inspector: Inspector, accountId: string): Promise<boolean> {
  const reading = await readProductAccount(inspector, accountId);
  if (reading.state === "unreachable") throw new Error(reading.problem);

  if (reading.state !== "found") {
    const { missedUntil } = lookups(inspector);
    if (missedUntil.size >= MAX_MISSES_REMEMBERED) missedUntil.clear();
    missedUntil.set(accountId, inspector.now().getTime() + MISS_REMEMBERED_FOR);
    return false;
  }

  const { account } = reading;
  await linkAccounts(inspector, [account], { readNew: true });
  const catalog = await catalogInForce(inspector);
  await recordGrants(inspector, [await assessAccount(inspector, catalog, accountId, account)]);

  // The comparison asks Stripe, which no check may wait for.
  if (needsStripeToLink(account)) await reconcileLater(inspector, accountId, 0);
  return true;
}
