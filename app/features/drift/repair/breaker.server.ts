import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { HOUR, later } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { heldDowngrades } from "#db/schema/product.ts";

export interface FollowStop {
  message: string;
  /** Set if it has stopped for this one account alone. */
  accountId?: string;
}

const breaker = sharedValue(
  "product.follow",
  z.object({
    stoppedAt: z.string().nullable(),
    /** When each downgrade of the last hour was let through. */
    recent: z.array(z.string()),
  }),
);

export const stoppedSince = async (inspector: Inspector): Promise<string | null> =>
  (await breaker.read(inspector))?.stoppedAt ?? null;

export const resetBreaker = (tx: InTransaction): Promise<void> =>
  breaker.write(tx, { stoppedAt: null, recent: [] });

/** Whether the held downgrades may go ahead. If they are too many, follow mode stops here. */
export async function admitDowngrades(tx: InTransaction, maxPerHour: number): Promise<boolean> {
  const state = await breaker.read(tx);
  if (state?.stoppedAt) return false;

  const now = tx.now().toISOString();
  const hourAgo = later(now, -HOUR).toISOString();
  const recent = (state?.recent ?? []).filter((time) => time > hourAgo);
  const waiting = await tx.db.$count(heldDowngrades);

  if (waiting === 0 || recent.length + waiting <= maxPerHour) {
    await breaker.write(tx, { stoppedAt: null, recent: [...recent, ...Array(waiting).fill(now)] });
    return true;
  }

  const message = `Follow mode has stopped taking access away: ${plural(waiting, "account")} would lose it, after ${recent.length} in the last hour, and the limit is ${maxPerHour} an hour. Upgrades continue.`;
  await breaker.write(tx, { stoppedAt: now, recent });
  tx.log.error({ waiting }, message);

  await notify(tx, "onFollowStopped", { message });
  await recordAudit(tx, { actor: SYSTEM, action: "product.follow_stopped", reason: message });
  return false;
}
