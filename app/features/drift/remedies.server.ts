import { and, eq, inArray, ne, notExists, notLike, sql } from "drizzle-orm";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { accountsWithFinding } from "#app/features/findings/list.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import { mailboxOf } from "#app/platform/lib/addresses.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, links } from "#db/schema/accounts.ts";

export interface Suggestion {
  id: string;
  name: string | null;
  email: string | null;
}

/** A finding, with what the buttons beside it need to know. */
export interface ActionableFinding extends FindingView {
  /** For an unlinked customer, the accounts that have its e-mail address. */
  suggestions: Suggestion[];
  /** An unlinked customer has other subscriptions that are linked, and must stay so. */
  paysForOthers: boolean;
  /** The account has a price or a status that we don't know, so its plan is in doubt. */
  isPlanInDoubt: boolean;
}

const MAX_SUGGESTED = 5;

const CASTS_DOUBT: FindingKind[] = ["unmapped_price", "unknown_status"];

export async function withRemedies(
  inspector: Inspector,
  listed: FindingView[],
): Promise<ActionableFinding[]> {
  const accountIds = listed.map(({ account }) => account);
  const inDoubt = await accountsWithFinding(inspector, accountIds, CASTS_DOUBT);

  return Promise.all(
    listed.map(async (finding) => ({
      ...finding,
      suggestions: await suggestAccounts(inspector, finding),
      paysForOthers: await paysForOthers(inspector, finding),
      isPlanInDoubt: inDoubt.has(finding.account),
    })),
  );
}

async function paysForOthers({ db }: Inspector, { kind, account }: FindingView): Promise<boolean> {
  const others = and(eq(links.customerId, account), ne(links.source, "none"));
  return kind === "unlinked_customer" && (await db.$count(links, others)) > 0;
}

async function suggestAccounts({ db }: Inspector, finding: FindingView): Promise<Suggestion[]> {
  const email = finding.values.stripe?.email;
  const isWanted = finding.kind === "unlinked_customer" && finding.status !== "resolved";
  if (!isWanted || typeof email !== "string") return [];

  return db
    .select({ id: accounts.id, name: accounts.name, email: accounts.email })
    .from(accounts)
    .where(
      and(
        inArray(sql`lower(${accounts.email})`, [email.toLowerCase(), mailboxOf(email)]),
        notExists(
          db
            .select()
            .from(links)
            .where(and(eq(links.accountId, accounts.id), eq(links.source, "none"))),
        ),
        notLike(accounts.id, "cus\\_%"),
      ),
    )
    .orderBy(accounts.id)
    .limit(MAX_SUGGESTED);
}
