import { desc, eq, getTableColumns } from "drizzle-orm";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { customers } from "#db/schema/accounts.ts";
import { productDeliveries } from "#db/schema/replays.ts";
import { recoverEvents } from "../inbox.server.ts";
import { openSender, type Prepared, prepareEvent, type Sender } from "./prepare.server.ts";
import type { ProductDelivery, ProductReplay, RowVerdict } from "./product-delivery.ts";
import { judgeRow, judgeRowAfterDelivery } from "./row-verdict.server.ts";
import { sendSigned } from "./send.server.ts";

const DELIVERIES_SHOWN = 50;

const { eventId: _, ...deliveryFields } = getTableColumns(productDeliveries);

export async function deliver(
  inspector: Inspector,
  actor: Actor,
  { handler }: Sender,
  { id, copy, customerId, warning }: Prepared,
  reason?: string,
): Promise<ProductDelivery> {
  const answer = await sendSigned(handler, copy.payload);

  return transact(inspector, async (tx) => {
    await recoverEvents(tx, [copy]);
    // A twin has a record of its own, since it is the twin that Stripe lists as not delivered.
    const [stored] = await tx.db
      .insert(productDeliveries)
      .values(
        distinct([id, copy.id]).map((eventId) => ({
          ...answer,
          eventId,
          at: tx.now(),
          actor: actor.name,
          warning,
        })),
      )
      .returning(deliveryFields);
    if (!stored) throw new Error("An insert returned no row.");

    await recordAudit(tx, {
      actor,
      action: "event.sent_to_product",
      account: await accountOf(tx, customerId),
      reason:
        [reason, warning && `Confirmed despite: ${warning}`].filter(Boolean).join(" ") || null,
      after: { event: id, httpStatus: answer.httpStatus },
    });
    return stored;
  });
}

/** Looks at the row that a delivery should have changed, and keeps the verdict with it. */
export async function checkDelivery(
  inspector: Inspector,
  { present }: Prepared,
  { id, accepted }: ProductDelivery,
): Promise<RowVerdict> {
  const row = await judgeRowAfterDelivery(inspector, present, accepted);
  await inspector.db.update(productDeliveries).set({ row }).where(eq(productDeliveries.id, id));
  return row;
}

/** Sends an event to the product's own handler, then says whether its row is right. */
export async function replayToProduct(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { dryRun = false, confirm = false }: { dryRun?: boolean; confirm?: boolean } = {},
): Promise<Outcome<ProductReplay>> {
  const sender = await openSender(inspector, "staff");
  if (!sender.ok) return sender;
  const prepared = await prepareEvent(inspector, sender.value, id);
  if (!prepared.ok) return prepared;

  const { warning, present, copy } = prepared.value;
  const sent = {
    event: copy.id,
    apiVersion: copy.facts.apiVersion,
    isVersionChecked: sender.value.endpoint !== null,
  };
  if (dryRun) {
    return succeed({
      warning,
      copy: sent,
      delivery: null,
      row: await judgeRow(inspector, present),
    });
  }
  if (warning && !confirm) return refuse("conflict", `${warning} Confirm to send it anyway.`);

  const delivery = await deliver(inspector, actor, sender.value, prepared.value);
  const row = await checkDelivery(inspector, prepared.value, delivery);
  return succeed({ warning, copy: sent, delivery: { ...delivery, row }, row });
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
