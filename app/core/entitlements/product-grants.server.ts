import { eq } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { productGrants } from "#db/schema/product.ts";
import { externalGrantAt, type ProductGrant } from "./resolve/product-grants.ts";

/** Only the present one is known: its reason is free text, which versions must not keep. */
export async function readExternalGrant(
  { db, now }: Inspector,
  accountId: string,
): Promise<ProductGrant | null> {
  const [row] = await db.select().from(productGrants).where(eq(productGrants.accountId, accountId));
  return externalGrantAt(row?.grants ?? [], now()) ?? null;
}
