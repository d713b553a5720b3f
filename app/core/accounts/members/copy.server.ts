// Keeps our copy of `product.members` in line with the product.
import { sql } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { RowsByAccount } from "#app/core/product-db/database.ts";
import { isProductError, productError } from "#app/core/product-db/errors.ts";
import {
  describeHiddenTables,
  type Product,
  productDatabases,
} from "#app/core/product-db/open.server.ts";
import { everyBatch } from "#app/core/product-db/pass.server.ts";
import { domainOf, mailboxOf } from "#app/platform/lib/addresses.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts } from "#db/schema/accounts.ts";
import { members } from "#db/schema/members.ts";
import { membersIn } from "./member.ts";

/** Null if the catalogue has no such query. Throws a product error. */
export async function openMembers(inspector: Inspector, catalog: Catalog): Promise<Product | null> {
  const query = catalog.product?.members;
  if (!query) return null;

  const database = productDatabases.read(inspector);
  const source = await database.describe(query);
  if (source.hiddenTables.length > 0) throw productError(describeHiddenTables(source.hiddenTables));
  if (!source.columns.includes("email")) throw productError("It returns no column called email.");
  return { database, source };
}

/** Copies the members of every account that we know. Returns why it could not, if so. */
export async function copyAllMembers(
  inspector: Inspector,
  catalog: Catalog,
): Promise<string | null> {
  const seen: string[] = [];
  try {
    const product = await openMembers(inspector, catalog);
    if (!product) return null;

    for await (const batch of everyBatch(product)) {
      await copyMembers(inspector, new Map(batch));
      seen.push(...batch.map(([accountId]) => accountId));
    }
  } catch (error) {
    if (!isProductError(error)) throw error;
    return `\`product.members\` could not be read. ${error.message}`;
  }

  await inspector.db.execute(sql`
    delete from ${members} where not exists (
      select from unnest(${sql.param(seen)}::text[]) as seen where seen = account_id)`);
  return null;
}

/** Replaces these accounts' members, and writes only what differs. */
export async function copyMembers({ db }: Inspector, rows: RowsByAccount): Promise<void> {
  const given = [...rows].flatMap(([id, own]) =>
    membersIn(own).map((member) => ({
      ...member,
      account_id: id,
      mailbox: mailboxOf(member.email),
      domain: domainOf(member.email),
    })),
  );

  // The lock makes an erasure under way finish first, so that nobody is copied back in after it.
  await db.execute(sql`
    with given as (
      select * from jsonb_populate_recordset(null::${members}, ${JSON.stringify(given)}::jsonb)
    ), stored as (
      select * from ${members} where ${isAnyOf(members.accountId, [...rows.keys()])}
    ), gone as (
      delete from ${members} where (account_id, email) in (
        select account_id, email from stored except select account_id, email from given)
    )
    insert into ${members}
    select news.* from (select * from given except select * from stored) as news
      join ${accounts} as account on account.id = news.account_id and account.erased_at is null
    order by account.id for share of account
    on conflict (account_id, email) do update set name = excluded.name, role = excluded.role`);
}

/** With the query gone, no scan would ever remove them. */
export const forgetMembers: Listener<"onCatalogChange"> = async (tx, { before, after }) => {
  if (before.product?.members && !after.product?.members) await tx.db.delete(members);
};
