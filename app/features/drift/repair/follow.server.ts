import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isAttached } from "#app/core/product-db/source.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { heldDowngrades } from "#db/schema/product.ts";
import type { Assessment } from "../product/assess.server.ts";
import { lookAtAccount, readStripeFor } from "../product/examine.server.ts";
import { admitDowngrades, resetBreaker, stoppedSince } from "./breaker.server.ts";
import { repairable } from "./preview.ts";
import { writeRow } from "./write.server.ts";

/** One at a time, so that two writes for one account cannot cross. */
const QUEUE = "product_writes";

export const isFollowing = (inspector: Inspector, catalog: Catalog): boolean =>
  isAttached(inspector, catalog) &&
  Boolean(inspector.settings.PRODUCT_WRITE_DATABASE_URL) &&
  catalog.product?.write?.mode === "follow";

/** A row that is gone was deleted on purpose, and is never made again. */
const needsWrite = (seen: Assessment): boolean =>
  seen.product !== null && repairable(seen).length > 0;

/** An outage throws, so that the job is tried again until the row is right. */
async function follow(
  inspector: Inspector,
  accountId: string,
  mayDowngrade: boolean,
): Promise<void> {
  const catalog = await catalogInForce(inspector);
  if (!isFollowing(inspector, catalog)) return;

  let seen = await lookAtAccount(inspector, catalog, accountId);
  if (needsWrite(seen) && seen.isDowngrade && mayDowngrade) {
    await readStripeFor(inspector, seen, "recheck");
    seen = await lookAtAccount(inspector, catalog, accountId);
  }

  if (needsWrite(seen) && seen.isDowngrade && !mayDowngrade) return hold(inspector, accountId);
  await inspector.db.delete(heldDowngrades).where(eq(heldDowngrades.accountId, accountId));
  if (!needsWrite(seen)) return;
  if (seen.isDowngrade && seen.unreadCustomerIds.length > 0) {
    throw new Error("A customer of this account has not been read from Stripe yet.");
  }

  const reason = repairable(seen)
    .map(({ summary }) => summary)
    .join(" ");
  const audit = { actor: SYSTEM, action: "product.followed", reason };
  const result = await writeRow(inspector, catalog, seen, audit);

  if (result.state === "changed") throw new Error("The row changed while it was being written.");
  // The comparison that follows every change raises the finding.
  if (result.state === "refused") {
    inspector.log.warn({ accountId, problem: result.problem }, "The product's row was not written");
  }
}

function hold(inspector: Inspector, accountId: string): Promise<void> {
  return transact(inspector, async (tx) => {
    await tx.db
      .insert(heldDowngrades)
      .values({ accountId, heldAt: tx.now() })
      .onConflictDoNothing();
    await reviewDowngrades.enqueue(tx, {}, { key: "held", queue: QUEUE });
  });
}

const accountPayload = z.object({ accountId: z.string() });

const followChange: Job<{ accountId: string }> = defineJob({
  name: "follow_change",
  payload: accountPayload,
  run: (inspector, { accountId }) => follow(inspector, accountId, false),
});

const followDowngrade: Job<{ accountId: string }> = defineJob({
  name: "follow_downgrade",
  payload: accountPayload,
  priority: "background",
  run: (inspector, { accountId }) => follow(inspector, accountId, true),
});

/** It yields to every waiting change, so that a wave is counted whole before any of it is written. */
const reviewDowngrades: Job<object> = defineJob({
  name: "review_downgrades",
  payload: z.object({}),
  priority: "background",

  run: (inspector) =>
    transact(inspector, async (tx) => {
      const write = (await catalogInForce(tx)).product?.write;
      if (write && (await admitDowngrades(tx, write.max_downgrades_per_hour))) await release(tx);
    }),
});

async function release(tx: InTransaction): Promise<void> {
  const held = await tx.db.delete(heldDowngrades).returning();
  for (const { accountId } of held) {
    await followDowngrade.enqueue(tx, { accountId }, { key: accountId, queue: QUEUE });
  }
}

export const FOLLOW_JOBS = [followChange, followDowngrade, reviewDowngrades];

export const followSoon = (tx: InTransaction, accountId: string): Promise<void> =>
  followChange.enqueue(tx, { accountId }, { key: accountId, queue: QUEUE });

export const followStatus = z.object({
  state: z.enum(["off", "following", "stopped"]),
  stoppedAt: z.string().nullable(),
  /** How many accounts wait to be downgraded, and the first of them. */
  waiting: z.int(),
  accounts: z.array(z.string()),
});

export type FollowStatus = z.output<typeof followStatus>;

const ACCOUNTS_SHOWN = 20;

export async function readFollowStatus(inspector: Inspector): Promise<FollowStatus> {
  if (!isFollowing(inspector, await catalogInForce(inspector))) {
    return { state: "off", stoppedAt: null, waiting: 0, accounts: [] };
  }

  const [stoppedAt, waiting, first] = await Promise.all([
    stoppedSince(inspector),
    inspector.db.$count(heldDowngrades),
    inspector.db
      .select()
      .from(heldDowngrades)
      .orderBy(heldDowngrades.accountId)
      .limit(ACCOUNTS_SHOWN),
  ]);
  const accounts = first.map(({ accountId }) => accountId);
  return { state: stoppedAt ? "stopped" : "following", stoppedAt, waiting, accounts };
}

export const resumeInput = z.strictObject({
  /** `apply` checks each against Stripe once more and writes it; `skip` leaves them as findings. */
  downgrades: z.enum(["apply", "skip"]),
});

export async function resumeFollowing(
  inspector: Inspector,
  actor: Actor,
  { downgrades }: z.output<typeof resumeInput>,
): Promise<Outcome<FollowStatus>> {
  const { state, waiting } = await readFollowStatus(inspector);
  if (state !== "stopped") return refuse("conflict", "Follow mode is not stopped.");

  await transact(inspector, async (tx) => {
    if (downgrades === "apply") await release(tx);
    else await tx.db.delete(heldDowngrades);

    await resetBreaker(tx);
    await recordAudit(tx, {
      actor,
      action: "product.follow_resumed",
      after: { downgrades, waiting },
    });
  });
  return succeed(await readFollowStatus(inspector));
}
