import { eq } from "drizzle-orm";
import { readExternalGrant } from "#app/core/entitlements/product-grants.server.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { findLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { earliest, type IsoTime } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type Experience, knownExperience } from "./experience.ts";
import { type Headline, headlineOf, type Sentence } from "./headline.ts";
import { outlookOf } from "./outlook.ts";
import type { LinkedCustomer, Subject } from "./subject.server.ts";

/** What stands above every tab. */
export interface Summary {
  id: string;
  name: string | null;
  email: string | null;
  /** Set when the page looks back. */
  asOf: IsoTime | null;
  /** Of its record. */
  version: number;
  /** Set if it is known to be locked out, unless the page looks back. */
  experience: Experience | null;
  /** Null before the account's first record. */
  headline: Headline | null;
  /** Paid time left, and what is scheduled. Empty when the page looks back. */
  outlook: Sentence[];
  /** The time on its test clock, if it is on one. */
  clockTime: IsoTime | null;
  /** What the product says it gave by itself. Null when the page looks back. */
  external: ProductGrant | null;
  /** Listed under a Stripe customer's id, because nothing names its account. */
  isUnlinked: boolean;
  /** It has paid only as a guest, and so has no customer in Stripe. */
  isGuest: boolean;
  isErased: boolean;
  hasCustomer: boolean;
  readAt: IsoTime | null;
  stale: LinkedCustomer["stale"];
}

export async function summarise(inspector: Inspector, subject: Subject): Promise<Summary> {
  const { accountId: id, catalog, version, customers, orders, moment, past, clockTime } = subject;
  const [[account], external, lockout] = await Promise.all([
    inspector.db.select().from(accounts).where(eq(accounts.id, id)),
    past ? null : readExternalGrant(inspector, id),
    past ? null : findLockedOut(inspector, id),
  ]);
  const headline =
    version && headlineOf(catalog, version, past ? [] : orders.subscriptions, moment);

  return {
    id,
    name: account?.name ?? null,
    email: account?.email ?? null,
    asOf: past?.toISOString() ?? null,
    version: version?.version ?? 0,
    experience: lockout && knownExperience(lockout),
    headline,
    outlook: headline && !past ? outlookOf(catalog, orders, headline, moment) : [],
    clockTime,
    external,
    isUnlinked: customers.some(({ linkedBy }) => linkedBy === "none"),
    isGuest: customers.length > 0 && customers.every((customer) => isGuest(customer.id)),
    isErased: Boolean(account?.erasedAt),
    hasCustomer: customers.length > 0,
    readAt: earliest(customers.map(({ readAt }) => readAt)),
    stale: customers.find(({ stale }) => stale)?.stale ?? null,
  };
}
