import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Observation } from "#app/features/findings/finding.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { formatDateTime } from "#app/platform/ui/time-format.ts";
import { findings } from "#db/schema/findings.ts";

/** A sentence for each event behind these differences that the product is known to have missed. */
export async function missedEvents(
  { db }: Inspector,
  accountId: string,
  differences: Observation[],
  timeZone: string,
): Promise<string[]> {
  const kinds = differences.map(({ kind }) => kind);
  if (kinds.length === 0) return [];

  const standing = await db
    .select({ onset: findings.onset, incidentId: findings.incidentId })
    .from(findings)
    .where(
      and(
        eq(findings.accountId, accountId),
        inArray(findings.kind, kinds),
        isNull(findings.resolvedAt),
      ),
    );

  return standing.flatMap(({ onset, incidentId }) => {
    const { at, event } = onset ?? {};
    if (!at || !event?.isMissed) return [];

    const sentences = [
      `Your app has not applied the webhook ${event.id} (${event.type}) of ${formatDateTime(at, timeZone)}.`,
      event.isUndelivered && "Stripe could not deliver it to one of your endpoints.",
      incidentId && "This is part of an incident, which is on the Drift page.",
    ];
    return sentences.filter(Boolean).join(" ");
  });
}
