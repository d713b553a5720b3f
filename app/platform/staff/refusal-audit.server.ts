import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "./actor.ts";
import { type Allowance, countAttempt } from "./throttle.server.ts";

const PER_ACTOR: Allowance = { attempts: 200, per: HOUR };
const PER_ADDRESS: Allowance = { attempts: 20, per: HOUR };
const ALL_STRANGERS: Allowance = { attempts: 200, per: HOUR };

type Refused = Omit<AuditedAction, "actor">;

/** For a person or key that lacked a permission. */
export function auditRefusal(inspector: Inspector, actor: Actor, entry: Refused): Promise<void> {
  const source = actor.keyId ?? actor.personId ?? actor.name;
  return recordWithin(inspector, { ...entry, actor }, [[source, PER_ACTOR]]);
}

/** For a visitor who has proved nothing, and so is never named as the actor. */
export function auditStranger(
  inspector: Inspector,
  address: string | null,
  entry: Refused,
): Promise<void> {
  return recordWithin(inspector, { ...entry, actor: { name: "anonymous", address } }, [
    [address ?? "unknown", PER_ADDRESS],
    ["strangers", ALL_STRANGERS],
  ]);
}

/** Rows can never be deleted, so a flood leaves one entry that says the rest were left out. */
async function recordWithin(
  inspector: Inspector,
  entry: AuditedAction,
  limits: [source: string, Allowance][],
): Promise<void> {
  let recorded = entry;

  for (const [source, allowance] of limits) {
    const excess = await countAttempt(inspector, `refusals:${source}`, allowance);
    if (excess > 1) return;
    if (excess === 1) {
      const reason = `Over ${allowance.attempts} refusals in an hour. The rest are not recorded.`;
      recorded = { actor: entry.actor, action: "refusals.muted", reason, after: { source } };
    }
  }

  await transact(inspector, (tx) => recordAudit(tx, recorded));
}
