import { and, count, desc, eq, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { isAnyOf } from "#db/any-of.ts";
import { findings } from "#db/schema/findings.ts";
import { DOUBT_DISCOUNT, KINDS_BY_HARM } from "./finding.ts";
import { doubtedValue, findFinding, matching } from "./list.server.ts";
import { REOPENED } from "./triage.server.ts";
import {
  doubtedValueInput,
  type FindingFilters,
  type FindingView,
  type UnconfirmedGroup,
} from "./view.ts";

export const confirmInput = z.object({ reason: freeText(2000) });

export const confirmGroupInput = confirmInput.extend({
  kind: z.enum(KINDS_BY_HARM),
  value: doubtedValueInput,
});

/** Every audited action waits for the transaction that holds the audit chain, so each is short. */
const CONFIRMED_AT_ONCE = 200;

/** The open findings that are in doubt, by kind and value, the largest group first. */
export function listUnconfirmedGroups(
  { db }: Inspector,
  filters: FindingFilters = {},
  limit = MAX_PAGE_SIZE,
): Promise<UnconfirmedGroup[]> {
  return db
    .select({
      kind: findings.kind,
      value: doubtedValue,
      edit: sql<string>`mode() within group (order by ${findings.doubt} ->> 'edit')`,
      count: count(),
    })
    .from(findings)
    .where(matching({ ...filters, status: "open", confirmed: false }))
    .groupBy(findings.kind, doubtedValue)
    .orderBy(desc(count()), doubtedValue, findings.kind)
    .limit(limit);
}

export async function confirmFinding(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { reason }: z.output<typeof confirmInput>,
): Promise<Outcome<FindingView>> {
  const inDoubt = and(eq(findings.id, id), matching({ status: "unresolved", confirmed: false }));
  const confirmed = await confirmSome(inspector, actor, inDoubt, reason);

  const finding = await findFinding(inspector, id);
  if (confirmed > 0 || !finding.ok) return finding;

  const state = finding.value.resolvedAt ? "has already resolved itself" : "is already confirmed";
  return refuse("conflict", `This finding ${state}.`);
}

/** Leaves out acknowledged findings, since somebody has said that those may stay as they are. */
export async function confirmGroup(
  inspector: Inspector,
  actor: Actor,
  { kind, value, reason }: z.output<typeof confirmGroupInput>,
): Promise<Outcome<{ confirmed: number }>> {
  const inGroup = matching({ kind, value, status: "open", confirmed: false });

  let confirmed = 0;
  let batch: number;
  do {
    batch = await confirmSome(inspector, actor, inGroup, reason);
    confirmed += batch;
  } while (batch > 0);

  return confirmed > 0
    ? succeed({ confirmed })
    : refuse("not_found", "No open, unconfirmed finding has that kind and value.");
}

function confirmSome(
  inspector: Inspector,
  actor: Actor,
  which: SQL | undefined,
  reason: string,
): Promise<number> {
  return transact(inspector, async (tx) => {
    // In the order in which a scan locks them.
    const locked = await tx.db
      .select({ id: findings.id })
      .from(findings)
      .where(which)
      .orderBy(sql`${findings.accountId} collate "C"`, findings.subject)
      .limit(CONFIRMED_AT_ONCE)
      .for("update");
    const ids = locked.map(({ id }) => id);
    if (ids.length === 0) return 0;

    const confirmed = await tx.db
      .update(findings)
      .set({
        ...REOPENED,
        note: null,
        confirmed: true,
        confirmedBy: actor.name,
        harm: sql`${findings.harm} + ${DOUBT_DISCOUNT}`,
      })
      .where(isAnyOf(findings.id, ids))
      .returning();
    await notify(tx, "onFindingsOpened", confirmed);

    for (const { id, accountId, kind, doubt } of confirmed) {
      const finding = { finding: id, kind, value: doubt?.value };
      await recordAudit(tx, {
        actor,
        action: "finding.confirmed",
        account: accountId,
        reason,
        before: { ...finding, confirmed: false },
        after: { ...finding, confirmed: true },
      });
    }
    return confirmed.length;
  });
}
