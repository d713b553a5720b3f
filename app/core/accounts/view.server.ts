import { eq } from "drizzle-orm";
import { z } from "zod";
import { periodAt, REASONS, SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import { readExternalGrant } from "#app/core/entitlements/product-grants.server.ts";
import { versionAt } from "#app/core/entitlements/records.server.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { requireAccount } from "./find.server.ts";

export const sourceField = z.enum(SOURCE_KINDS).nullable();
export const untilField = z.iso.datetime().nullable();

export const accountView = z.object({
  id: z.string(),
  name: z.string().nullable(),
  email: z.string().nullable(),
  customers: z.array(z.string()),
  plan: z.string().nullable(),
  source: sourceField,
  grantedBy: z
    .string()
    .nullable()
    .describe("The product's reason for access from outside Stripe. Always null with `at`."),
  status: z.string().nullable().describe("Stripe's status of the leading subscription"),
  until: untilField,
  version: z.int(),
  updatedAt: z.date(),
  stale: z.boolean().describe("The last read of Stripe failed, so this is the last known answer"),
  features: z.record(
    z.string(),
    z.object({
      allowed: z.boolean(),
      source: sourceField,
      limit: z.number().nullable(),
      until: untilField,
      reason: z.enum(REASONS),
    }),
  ),
});

type AccountView = z.output<typeof accountView>;

/** An account as it is now, as it was at a past time, or as the clock alone will leave it. */
export async function viewAccount(
  inspector: Inspector,
  id: string,
  at?: Date,
): Promise<Outcome<AccountView>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok) return found;
  const { accountId } = found.value;

  const [version, [account], linked, external] = await Promise.all([
    versionAt(inspector, accountId, at),
    inspector.db.select().from(accounts).where(eq(accounts.id, accountId)),
    inspector.db
      .select({ id: customers.id, staleSince: customers.staleSince })
      .from(links)
      .innerJoin(customers, eq(customers.id, links.customerId))
      .where(eq(links.accountId, accountId))
      .orderBy(customers.id),
    at ? null : readExternalGrant(inspector, accountId),
  ]);
  if (!version || !account) {
    return refuse("not_found", `There was no record of "${accountId}" at ${at?.toISOString()}.`);
  }

  const { plan, source, until, features } = periodAt(version.timeline, at ?? inspector.now());
  return succeed({
    id: accountId,
    name: account.name,
    email: account.email,
    customers: linked.map((customer) => customer.id).filter((one) => !isGuest(one)),
    plan,
    source,
    grantedBy: external?.reason ?? null,
    status: version.status,
    until,
    version: version.version,
    updatedAt: version.updatedAt,
    stale: linked.some(({ staleSince }) => staleSince !== null),
    features: Object.fromEntries(
      Object.entries(features).map(([key, { detail, ...access }]) => [key, access]),
    ),
  });
}
