import { inArray } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { heldDowngrades, stripeChanges } from "#db/schema/product.ts";
import { resetBreaker, stoppedSince } from "./breaker.server.ts";
import { releaseDowngrades } from "./jobs.server.ts";
import { isAutomatic, writeMode } from "./write-mode.ts";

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
  if (!isAutomatic(writeMode(inspector, await catalogInForce(inspector)))) {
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
    if (downgrades === "apply") await releaseDowngrades(tx);
    else await skipDowngrades(tx);

    await resetBreaker(tx);
    await recordAudit(tx, {
      actor,
      action: "product.follow_resumed",
      after: { downgrades, waiting },
    });
  });
  return succeed(await readFollowStatus(inspector));
}

/** The changes are forgotten too, so that each row is older drift from now on and waits for a person. */
async function skipDowngrades({ db }: InTransaction): Promise<void> {
  const held = db.select({ accountId: heldDowngrades.accountId }).from(heldDowngrades);
  await db.delete(stripeChanges).where(inArray(stripeChanges.accountId, held));
  await db.delete(heldDowngrades);
}
