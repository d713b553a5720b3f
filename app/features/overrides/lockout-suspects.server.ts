import { inArray, sql } from "drizzle-orm";
import { everyPage } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { listRows } from "./list.server.ts";
import { LOCKOUT_KINDS } from "./outlook.ts";
import { OWNED_ROW, type OwnedRow } from "./rows.server.ts";

const HAS_LOCKOUT_FINDING = sql`exists (
  select from ${findings} where account_id = ${OWNED_ROW.ownerId}
    and resolved_at is null and ${inArray(findings.kind, LOCKOUT_KINDS)})`;

/** Stripe is still collecting, and yet a payment has failed or no plan is paid for without end. */
const IS_PAYER_IN_DOUBT = sql`(
  select case
    when status not in ('active', 'trialing', 'past_due') then false
    when sources -> 'lapses' @> '[{"reason": "payment_failed"}]' then true
    else status = 'active'
      and not sources -> 'grants' @> '[{"kind": "plan", "from": null, "until": null}]' end
  from ${entitlements} where account_id = ${OWNED_ROW.ownerId})`;

const BATCH = 20;

/**
 * The overrides about to expire that might lock out a payer, in batches, soonest first. The
 * others are ruled out here, so that a large and harmless bulk grant costs nothing.
 */
export function lockoutSuspects(inspector: Inspector): AsyncGenerator<OwnedRow[]> {
  const isSuspect = sql`(${HAS_LOCKOUT_FINDING} or ${IS_PAYER_IN_DOUBT})`;

  return everyPage(
    (page) => listRows(inspector, { ...page, status: "expiring", sort: "expiresAt" }, isSuspect),
    { limit: BATCH, order: "asc" },
  );
}
