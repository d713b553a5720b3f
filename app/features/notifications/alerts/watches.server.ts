import { and, count, eq, gt, gte, isNotNull, isNull, lte, min, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import { adviceFor, describeUsage, headlineOf } from "#app/core/stripe/allowance-words.ts";
import { findLockouts } from "#app/features/overrides/review.server.ts";
import { describeEffect, describeLength } from "#app/features/overrides/words.ts";
import { FAILURE_CAUSES } from "#app/features/webhooks/event.ts";
import { webhookSilence } from "#app/features/webhooks/silence.server.ts";
import { DAY, later, MINUTE } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { overrides } from "#db/schema/overrides.ts";
import type { AlertCondition, AlertKind } from "./alert.ts";

/** A blip that the first retries fix wakes nobody. */
const KEEPS_FAILING = { attempts: 3, after: 5 * MINUTE };

const WARN_BEFORE_EXPIRY = DAY;

const MAX_REQUESTS = 1000;

/** The conditions that no hook announces. Each function finds all of its kind. */
export const WATCHES: [AlertKind, (inspector: Inspector) => Promise<AlertCondition[]>][] = [
  ["events_failing", failingEvents],
  ["webhooks_silent", silentWebhooks],
  ["approval_waiting", waitingApprovals],
  ["expiry_locks_out", harmfulExpiries],
  ["reads_running_out", scarceReads],
];

async function failingEvents({ db, now }: Inspector): Promise<AlertCondition[]> {
  const causes = await db
    .select({ cause: events.failure, events: count() })
    .from(events)
    .where(
      and(
        eq(events.status, "failed"),
        gte(events.attempts, KEEPS_FAILING.attempts),
        lte(events.receivedAt, later(now(), -KEEPS_FAILING.after)),
        // An event that was given up on must not hide the next outage with the same cause.
        isNotNull(events.nextRetryAt),
      ),
    )
    .groupBy(events.failure);

  return causes.map((group) => {
    const cause = group.cause ?? "internal";
    const { label, isTransient } = FAILURE_CAUSES[cause];
    const outlook = isTransient ? "Retries continue." : "Retries alone will not mend this.";
    const detail = `${label}: ${plural(group.events, "event")}. ${outlook}`;
    return { subject: cause, accountId: null, detail };
  });
}

async function silentWebhooks(inspector: Inspector): Promise<AlertCondition[]> {
  const silence = await webhookSilence(inspector);
  if (!silence) return [];

  const length = describeLength(inspector.now().getTime() - silence.since.getTime());
  const detail = `Stripe made ${plural(silence.missed, "event")} in the last ${length} and delivered none. Catch-up recovers them, up to an hour late. Check the endpoint and its signing secret.`;
  return [{ subject: "", accountId: null, detail }];
}

async function waitingApprovals(inspector: Inspector): Promise<AlertCondition[]> {
  const request = sql<string>`coalesce(${overrides.batchId}, ${overrides.id})`;
  const requests = await inspector.db
    .select({
      subject: request,
      effect: overrides.effect,
      askedBy: overrides.createdBy,
      accountId: min(overrides.accountId),
      accounts: count(),
    })
    .from(overrides)
    .where(
      and(
        isNull(overrides.approvedAt),
        isNull(overrides.endedAt),
        gt(overrides.expiresAt, inspector.now()),
      ),
    )
    .groupBy(request, overrides.effect, overrides.createdBy)
    .orderBy(min(overrides.createdAt))
    .limit(MAX_REQUESTS);
  const catalog = await catalogInForce(inspector);

  return requests.map(({ subject, effect, askedBy, accountId, accounts }) => {
    const scope = accounts > 1 ? `, for ${plural(accounts, "account")}` : "";
    const detail = `${describeEffect(catalog, effect)}${scope}. Asked by ${askedBy}.`;
    return { subject, accountId: accounts > 1 ? null : accountId, detail };
  });
}

async function harmfulExpiries(inspector: Inspector): Promise<AlertCondition[]> {
  return (await findLockouts(inspector)).flatMap(({ id, account, description, expiresAt }) => {
    const left = expiresAt.getTime() - inspector.now().getTime();
    if (left > WARN_BEFORE_EXPIRY) return [];

    const detail = `${description} ends within ${describeLength(left)}. Mend the cause, or extend it.`;
    return { subject: id, accountId: account, detail };
  });
}

async function scarceReads(inspector: Inspector): Promise<AlertCondition[]> {
  const reads = await readBudget(inspector);
  if (reads.level === "ok") return [];

  const detail = `${headlineOf(reads)}. ${describeUsage(reads)} ${adviceFor(reads)}`;
  return [{ subject: reads.level, accountId: null, detail }];
}
