import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { reconcileLater, reconcileNow } from "#app/features/drift/repair/jobs.server.ts";
import { type Reconciled, reconcile } from "#app/features/drift/repair/reconcile.server.ts";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { writeMode } from "#app/features/drift/repair/write-mode.ts";
import { HOUR, later, SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { hasSameRights } from "#app/platform/staff/authorize.server.ts";
import { ROLES } from "#app/platform/staff/permissions.ts";
import { objectionTo, type RowRequest, rowOutcomeOf, rowRequest, termsFor } from "./request.ts";

export interface Carried<T> {
  value: T;
  /** Empty if no product database is attached. */
  rows: RowOutcome[];
}

/** Which of the accounts that an action changed it carries on to. The others are left to the mode. */
export interface Reached {
  /** Before the answer. */
  now?: string[];
  /** By a job each, since there may be hundreds. */
  soon?: string[];
  others?: string[];
}

/** Runs an action, then brings the product's rows into line with it in that person's name. */
export async function allTheWay<T>(
  inspector: Inspector,
  actor: Actor,
  request: RowRequest,
  act: (inspector: Inspector) => Promise<Outcome<T>>,
  reachedBy: (value: T) => Reached | Promise<Reached>,
): Promise<Outcome<Carried<T>>> {
  const done = await act({ ...inspector, isAttended: true });
  if (!done.ok) return done;

  const catalog = await catalogInForce(inspector);
  if (!isAttached(inspector, catalog)) return succeed({ value: done.value, rows: [] });

  const { now = [], soon = [], others = [] } = await reachedBy(done.value);
  const mode = writeMode(inspector, catalog);
  const { name, role, personId, keyId, address } = actor;
  const errand = {
    actor: { name, role, personId, keyId, address },
    request,
    until: later(inspector.now(), PATIENCE).toISOString(),
  };

  const rows: RowOutcome[] = [];
  for (const accountId of now) rows.push(await carry(inspector, { ...errand, accountId }));

  // The other modes write an override by themselves, and count blocks toward the breaker.
  const queued = mode === "manual" ? soon : [];
  await finishJob.enqueueEach(
    inspector,
    new Map(queued.map((id) => [`${id}:override`, { ...errand, accountId: id }])),
  );

  for (const id of [...now, ...soon, ...others].filter((one) => !queued.includes(one))) {
    await handBack(inspector, id);
  }
  return succeed({ value: done.value, rows });
}

/** Undoes the head start that `isAttended` took from the account's jobs. */
async function handBack(inspector: Inspector, accountId: string): Promise<void> {
  const catalog = await catalogInForce(inspector);
  if (writeMode(inspector, catalog)) await reconcileNow(inspector, accountId);
  await reconcileLater(inspector, accountId, catalog.drift.settle_seconds * SECOND);
}

/** After this long, nobody would expect a write from their confirmation. */
const PATIENCE = HOUR;
const RETRY_DELAY = 30 * SECOND;
const MAX_TRIES = 3;

const errandPayload = z.object({
  accountId: z.string(),
  actor: z.object({
    name: z.string(),
    role: z.enum(ROLES),
    personId: z.string().nullable(),
    keyId: z.string().nullable(),
    address: z.string().nullable(),
  }),
  request: rowRequest,
  until: z.iso.datetime(),
});

type Errand = z.output<typeof errandPayload>;

/** Finishes a write that had to wait for the product's handler, or for the end of an outage. */
const finishJob: Job<Errand> = defineJob({
  name: "finish_action",
  payload: errandPayload,

  async run(inspector, errand) {
    if (!isAttached(inspector, await catalogInForce(inspector))) return;

    const stillHolds =
      inspector.now() < new Date(errand.until) && (await hasSameRights(inspector, errand.actor));
    const row = stillHolds ? await carry(inspector, errand) : null;
    // Each look again would put off the comparison that raises the finding.
    if (row?.state !== "waiting" && row?.state !== "unknown")
      await handBack(inspector, errand.accountId);
  },
});

export const reachModule: Module = { jobs: [finishJob] };

async function carry(
  inspector: Inspector,
  errand: Errand,
  triesLeft = MAX_TRIES,
): Promise<RowOutcome> {
  const { accountId, actor, request } = errand;
  const catalog = await catalogInForce(inspector);
  const canWrite = writeMode(inspector, catalog) !== null;

  const person = {
    ...termsFor(request, accountId),
    actor,
    reason: request.reason,
    isWaiting: true,
    approves: (proposal: Reconciled): boolean => !objectionTo(proposal, request, canWrite),
  };
  // Its own key, since a sync that only gives must not replace a block that waits.
  const key = `${accountId}:${request.isOverride ? "override" : "billing"}`;

  async function retried(row: RowOutcome): Promise<RowOutcome> {
    if (!canWrite) return row;
    await finishJob.enqueue(inspector, errand, { key, delayMs: RETRY_DELAY });
    return { ...row, summary: `${row.summary} We keep trying for an hour.` };
  }

  try {
    const result = await reconcile(inspector, catalog, accountId, { person });
    const row = rowOutcomeOf(result, request, canWrite);

    if (row.state === "waiting" && result.decision.action === "wait") {
      const { delayMs } = result.decision;
      const until = later(inspector.now(), delayMs + PATIENCE).toISOString();
      await finishJob.enqueue(inspector, { ...errand, until }, { key, delayMs });
    }
    return result.stripeError && result.decision.action === "refuse" ? retried(row) : row;
  } catch (error) {
    if (!isProductError(error)) throw error;
    if (error.kind === "conflict" && triesLeft > 1) return carry(inspector, errand, triesLeft - 1);

    return retried({ account: accountId, has: null, state: "unknown", summary: error.message });
  }
}
