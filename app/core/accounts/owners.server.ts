import { arrayOverlaps } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";

/** The customer of each of these subscriptions, invoices and payments that we hold. */
export async function knownOwners({ db }: Inspector, ids: string[]): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map();

  const folded = ids.map((id) => id.toLowerCase());
  const holders = await db
    .select({ id: customers.id, references: customers.references })
    .from(customers)
    .where(arrayOverlaps(customers.references, folded));

  return new Map(
    ids.flatMap((id) => {
      const holder = holders.find(({ references }) => references.includes(id.toLowerCase()));
      return holder ? [[id, holder.id]] : [];
    }),
  );
}
