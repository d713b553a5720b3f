import { eq } from "drizzle-orm";
import { readExternalGrant } from "#app/core/entitlements/product-grants.server.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import { earliest, type IsoTime } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type Headline, headlineOf } from "./headline.ts";
import type { LinkedCustomer, Subject } from "./subject.server.ts";

/** What stands above every tab. */
export interface Summary {
  id: string;
  name: string | null;
  email: string | null;
  /** Set when the page looks back. */
  asOf: IsoTime | null;
  /** Null before the account's first record. */
  headline: Headline | null;
  /** What the product says it gave by itself. Null when the page looks back. */
  external: ProductGrant | null;
  /** Listed under a Stripe customer's id, because nothing names its account. */
  isUnlinked: boolean;
  isErased: boolean;
  hasCustomer: boolean;
  readAt: IsoTime | null;
  stale: LinkedCustomer["stale"];
}

export async function summarise(inspector: Inspector, subject: Subject): Promise<Summary> {
  const { accountId: id, catalog, version, customers, moment, past } = subject;
  const [account] = await inspector.db.select().from(accounts).where(eq(accounts.id, id));
  const subscriptions = past ? [] : customers.flatMap((customer) => customer.subscriptions);

  return {
    id,
    name: account?.name ?? null,
    email: account?.email ?? null,
    asOf: past?.toISOString() ?? null,
    headline: version && headlineOf(catalog, version, subscriptions, moment),
    external: past ? null : await readExternalGrant(inspector, id),
    isUnlinked: customers.some(({ linkedBy }) => linkedBy === "none"),
    isErased: Boolean(account?.erasedAt),
    hasCustomer: customers.length > 0,
    readAt: earliest(customers.map(({ readAt }) => readAt)),
    stale: customers.find(({ stale }) => stale)?.stale ?? null,
  };
}
