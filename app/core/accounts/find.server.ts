import { findRecord } from "#app/core/entitlements/check.server.ts";
import type { CurrentRecord } from "#app/core/entitlements/records.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

/** The account with this id, or with this linked customer. Call it outside any transaction. */
export async function requireAccount(
  inspector: Inspector,
  id: string,
): Promise<Outcome<CurrentRecord>> {
  const valid = identifier.safeParse(id);
  const record = valid.success ? (await findRecord(inspector, valid.data)).record : null;
  return record ? succeed(record) : refuse("not_found", `There is no account "${id}".`);
}

/** A list's filters, with a linked customer's id in `account` turned into its account's id. */
export async function withAccountId<Filters extends { account?: string }>(
  inspector: Inspector,
  filters: Filters,
): Promise<Filters> {
  if (!filters.account) return filters;

  const found = await requireAccount(inspector, filters.account);
  return found.ok ? { ...filters, account: found.value.accountId } : filters;
}
