import { desc, eq, getTableColumns } from "drizzle-orm";
import { readWithoutSaving, type UnsavedRead } from "#app/core/accounts/preview.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import { type EventFacts, eventObject } from "#app/core/stripe/objects/event.ts";
import { readEvent } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { productDeliveries } from "#db/schema/replays.ts";
import { whyWrongMode } from "../event-types.ts";
import { recoverEvents } from "../inbox.server.ts";
import { snapshotIn } from "../snapshot.ts";
import type { ProductDelivery, ProductReplay } from "./product-delivery.ts";
import { judgeRow, judgeRowAfterDelivery } from "./row-verdict.server.ts";
import { type Handler, sendSigned } from "./send.server.ts";
import { undoRisk } from "./undo-risk.ts";

const DELIVERIES_SHOWN = 50;

const { eventId: _, ...deliveryFields } = getTableColumns(productDeliveries);

interface Sendable {
  id: string;
  facts: EventFacts;
  payload: string;
}

/** The product's handler, whose address comes from settings and from nowhere else. */
function productHandler({ settings }: Inspector): Outcome<Handler> {
  const { PRODUCT_WEBHOOK_URL: url, PRODUCT_WEBHOOK_SECRET: secret } = settings;
  return url && secret
    ? succeed({ url, secret })
    : refuse(
        "conflict",
        "Set PRODUCT_WEBHOOK_URL and PRODUCT_WEBHOOK_SECRET to send events to the product.",
      );
}

export function whyNoHandler(inspector: Inspector): string | null {
  const handler = productHandler(inspector);
  return handler.ok ? null : handler.error.message;
}

/** Sends an event to the product's own handler, then says whether its row is right. */
export async function replayToProduct(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { dryRun = false, confirm = false }: { dryRun?: boolean; confirm?: boolean } = {},
): Promise<Outcome<ProductReplay>> {
  const handler = productHandler(inspector);
  if (!handler.ok) return handler;
  const found = await findSendable(inspector, id);
  if (!found.ok) return found;
  const event = found.value;

  const wrongMode = whyWrongMode(event.facts.livemode, inspector.mode);
  if (wrongMode) return refuse("conflict", wrongMode);

  const { customerId, present, warning } = await compareWithStripe(inspector, event);
  if (dryRun) return succeed({ warning, delivery: null, row: await judgeRow(inspector, present) });
  if (warning && !confirm) {
    return refuse("conflict", `${warning} Sending it could undo that. Confirm to send it anyway.`);
  }

  const answer = await sendSigned(handler.value, event.payload);
  const delivery = await transact(inspector, async (tx) => {
    await recoverEvents(tx, [event]);
    const [stored] = await tx.db
      .insert(productDeliveries)
      .values({ ...answer, eventId: id, at: tx.now(), actor: actor.name, warning })
      .returning(deliveryFields);
    if (!stored) throw new Error("An insert returned no row.");

    await recordAudit(tx, {
      actor,
      action: "event.sent_to_product",
      account: await accountOf(tx, customerId),
      reason: warning && `Confirmed despite: ${warning}`,
      after: { event: id, httpStatus: answer.httpStatus },
    });
    return stored;
  });

  const row = await judgeRowAfterDelivery(inspector, present, answer.accepted);
  await inspector.db
    .update(productDeliveries)
    .set({ row })
    .where(eq(productDeliveries.id, delivery.id));
  return succeed({ warning, delivery: { ...delivery, row }, row });
}

/** Our copy; else Stripe's, for an event that we were never sent or whose payload has expired. */
async function findSendable(inspector: Inspector, id: string): Promise<Outcome<Sendable>> {
  const [stored] = await inspector.db
    .select({ payload: events.payload })
    .from(events)
    .where(eq(events.id, id));

  try {
    const payload =
      stored?.payload ?? (await readEvent(stripeReader(inspector, "staff"), id)).payload;
    return succeed({ id, payload, facts: eventObject.parse(JSON.parse(payload)) });
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    if (error.kind !== "missing") return refuse("unavailable", error.message);
    return stored
      ? refuse("conflict", "Its payload is no longer kept, here or by Stripe.")
      : refuse("not_found", `There is no event "${id}".`);
  }
}

interface Comparison {
  customerId: string | null;
  /** Null if the event concerns no customer, or Stripe could not be read. */
  present: UnsavedRead | null;
  warning: string | null;
}

async function compareWithStripe(
  inspector: Inspector,
  { facts: event, payload }: Sendable,
): Promise<Comparison> {
  let { customerId } = event;

  try {
    customerId ??= (await findOwner(stripeReader(inspector, "staff"), event.lookup)).customerId;
    if (!customerId) return { customerId, present: null, warning: null };

    const present = await readWithoutSaving(inspector, customerId, {
      purpose: "staff",
      inFull: true,
    });
    return {
      customerId,
      present,
      warning: undoRisk(event.type, snapshotIn(payload), present.facts),
    };
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    const warning = `The customer may have changed since, and Stripe cannot say (${error.message}).`;
    return { customerId, present: null, warning };
  }
}

async function accountOf({ db }: Inspector, customerId: string | null): Promise<string | null> {
  if (!customerId) return null;
  const [customer] = await db.select().from(customers).where(eq(customers.id, customerId));
  return customer?.accountId ?? customerId;
}

/** Newest first. */
export const deliveriesOf = ({ db }: Inspector, eventId: string): Promise<ProductDelivery[]> =>
  db
    .select(deliveryFields)
    .from(productDeliveries)
    .where(eq(productDeliveries.eventId, eventId))
    .orderBy(desc(productDeliveries.id))
    .limit(DELIVERIES_SHOWN);
