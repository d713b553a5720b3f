import { and, inArray, notLike, sql } from "drizzle-orm";
import type { FindingView } from "#app/findings/view.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { mailboxOf } from "./detect/mailbox.ts";

export interface Suggestion {
  id: string;
  name: string | null;
  email: string | null;
}

const MOST_SUGGESTED = 5;

/** By finding id: the accounts that have an unlinked customer's e-mail address. */
export async function suggestAccounts(
  { db }: Inspector,
  findings: FindingView[],
): Promise<Record<string, Suggestion[]>> {
  const wanted = findings.flatMap(({ id, kind, status, values }) => {
    const email = values.stripe?.email;
    const isWanted = kind === "unlinked_customer" && status !== "resolved";
    return isWanted && typeof email === "string" ? [{ id, email }] : [];
  });

  const suggested = wanted.map(async ({ id, email }) => [
    id,
    await db
      .select({ id: accounts.id, name: accounts.name, email: accounts.email })
      .from(accounts)
      .where(
        and(
          inArray(sql`lower(${accounts.email})`, [email.toLowerCase(), mailboxOf(email)]),
          notLike(accounts.id, "cus\\_%"),
        ),
      )
      .orderBy(accounts.id)
      .limit(MOST_SUGGESTED),
  ]);
  return Object.fromEntries(await Promise.all(suggested));
}
