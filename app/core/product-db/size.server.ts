import { z } from "zod";
import { formatCount } from "#app/platform/lib/count.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import type { ProductSource } from "./database.ts";

/** A drop that lasts this long is taken to be meant. */
const REMEMBERED_FOR = 7 * DAY;

/** Fewer lost accounts than this raise no doubt, however small the product. */
export const MIN_MISSING_TO_DOUBT = 10;

const lastSize = sharedValue(
  "product.size",
  z.object({ table: z.string(), accounts: z.number(), at: z.number() }),
);

/** Why a query that returns this many accounts cannot be trusted; null if it can. */
export async function sizeError(
  inspector: Inspector,
  { query }: ProductSource,
  accounts: number,
): Promise<string | null> {
  const last = await lastSize.read(inspector);
  if (last?.table !== query || inspector.now().getTime() - last.at > REMEMBERED_FOR) return null;

  const lost = last.accounts - accounts;
  const hasCollapsed = accounts === 0 ? lost > 0 : lost >= MIN_MISSING_TO_DOUBT && lost > accounts;
  if (!hasCollapsed) return null;
  return `The product query returns ${plural(accounts, "account")}, down from ${formatCount(last.accounts)}.`;
}

export const rememberSize = (
  inspector: Inspector,
  { query }: ProductSource,
  accounts: number,
): Promise<void> =>
  lastSize.write(inspector, { table: query, accounts, at: inspector.now().getTime() });

/** Set while the last pass found the set-up at fault, when a missing row proves nothing. */
export const rowsInDoubt = sharedValue("product.rows-in-doubt", z.boolean());
