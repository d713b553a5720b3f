import { and, inArray, notLike, sql } from "drizzle-orm";
import { z } from "zod";
import { requireAccount } from "#app/accounts/find.server.ts";
import { customerIdInput, saveAccount } from "#app/accounts/save.server.ts";
import type { FindingView } from "#app/findings/view.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
import { type Outcome, refuse, succeed } from "#app/values/outcome.ts";
import { identifier } from "#app/values/text.ts";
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

export const linkInput = z.object({
  customer: customerIdInput,
  account: identifier.refine(
    (id) => !id.startsWith("cus_"),
    "Enter the product's id of the account, not Stripe's",
  ),
  isNew: z.stringbool().default(false),
});

/** An unknown account is refused unless it is said to be new, so a typo strands no payment. */
export async function linkCustomer(
  inspector: Inspector,
  actor: Actor,
  { customer, account, isNew }: z.output<typeof linkInput>,
): Promise<Outcome<string>> {
  if (!isNew && !(await requireAccount(inspector, account)).ok) {
    const message = `There is no account "${account}". Check the id, or register it as new.`;
    return refuse("not_found", message, "account");
  }
  return succeed(await saveAccount(inspector, actor, account, { stripeCustomerId: customer }));
}
