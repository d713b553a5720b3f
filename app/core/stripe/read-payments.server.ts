// What a bill's charges do not say: the state of a dispute, a bank's challenge, the day a debit ended.
import { and, like, min, sql } from "drizzle-orm";
import { DAY, earliest, type IsoTime, SECOND } from "#app/platform/lib/instants.ts";
import { events } from "#db/schema/events.ts";
import type { Attempt, Bill } from "./facts.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { present } from "./objects/fields.ts";
import { type Charge, disputeObject, intentObject } from "./objects/payment.ts";
import { isChargeback } from "./payment.ts";
import { readEventPage } from "./read-events.server.ts";
import { collect } from "./reader.server.ts";
import type { Reading } from "./reading.server.ts";

export async function withDispute<Charged extends Bill>(
  { read }: Reading,
  bill: Charged,
  charges: Charge[],
): Promise<Charged> {
  const disputes = [];
  for (const { id: charge } of charges.filter(({ isDisputed }) => isDisputed)) {
    const listed = read.each(disputeObject, (stripe, paging) =>
      stripe.disputes.list({ ...paging, charge }),
    );
    disputes.push(...(await collect(listed).catch(tolerate(OUT_OF_REACH, []))));
  }

  const dispute = disputes.find(({ status }) => isChargeback(status)) ?? disputes[0];
  return {
    ...bill,
    dispute: dispute?.status ?? null,
    ...present({ disputeReason: dispute?.reason }),
  };
}

/** A PaymentIntent's last attempt; null if there was none, or the key may not read it. */
export async function readAttempt({ read }: Reading, intentId: string): Promise<Attempt | null> {
  const intent = await read
    .one(intentObject, (stripe) => stripe.paymentIntents.retrieve(intentId))
    .catch(tolerate(OUT_OF_REACH, null));
  return intent?.attempt ?? null;
}

/** No bank debit takes longer to clear or fail. */
const CLEARS_WITHIN = 21 * DAY;

const MAX_EVENT_PAGES = 5;

/**
 * When a debit that began at `begunAt` ended, going by the first event of this type about the
 * object. Null if we never got the event and Stripe no longer has it.
 */
export async function debitEndedAt(
  { inspector, read }: Reading,
  { type, objectId, begunAt }: { type: string; objectId: string; begunAt: IsoTime | null },
): Promise<IsoTime | null> {
  const [heard] = await inspector.db
    .select({ at: min(events.createdAt) })
    .from(events)
    .where(and(sql`lower(${events.objectId}) = lower(${objectId})`, like(events.type, `%${type}`)));
  if (heard?.at || !begunAt) return heard?.at?.toISOString() ?? null;

  // Stripe cannot filter events by their object.
  const gte = Date.parse(begunAt) / SECOND;
  const query = { types: [type], created: { gte, lte: gte + CLEARS_WITHIN / SECOND }, limit: 100 };
  const times: (IsoTime | null)[] = [];
  let after: string | undefined;

  for (let pages = 0; pages < MAX_EVENT_PAGES; pages += 1) {
    const page = await readEventPage(read, { ...query, starting_after: after }).catch(
      tolerate(OUT_OF_REACH, null),
    );
    times.push(
      ...(page?.data ?? []).flatMap(({ facts }) =>
        facts?.objectId === objectId ? facts.createdAt : [],
      ),
    );
    after = page?.has_more ? page.data.at(-1)?.id : undefined;
    if (!after) break;
  }
  return earliest(times);
}
