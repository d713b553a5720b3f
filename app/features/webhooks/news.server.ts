import { inArray } from "drizzle-orm";
import { z } from "zod";
import type { FetchOptions } from "#app/core/accounts/customer-reads.server.ts";
import { checkoutsOfEvents } from "#app/core/accounts/link/sessions.server.ts";
import { reference } from "#app/core/stripe/objects/fields.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { isAboutInvoice, isInvoicePayment, needsFullRead } from "./event-types.ts";
import type { WaitingEvent } from "./waiting.server.ts";

/** How deep a read must go to see what these events tell of. Throws a `StripeFailure`. */
export async function readFor(
  inspector: Inspector,
  served: WaitingEvent[],
  purpose: ReadPurpose,
): Promise<FetchOptions> {
  const payments = await invoicePaymentsIn(inspector, served);
  const invoiceIds = served.flatMap(
    ({ type, objectId }) => (isAboutInvoice(type) && objectId) || [],
  );

  return {
    purpose,
    inFull: served.some(({ type }) => needsFullRead(type)) || payments.some(isPartPayment),
    checkouts: await checkoutsOfEvents(inspector, served, purpose),
    invoiceIds: [...invoiceIds, ...payments.map(({ invoice }) => invoice)],
  };
}

const invoicePayment = z.object({ invoice: reference, is_default: z.boolean().nullish() });

type InvoicePayment = z.output<typeof invoicePayment>;

const paymentEvent = z.object({ data: z.object({ object: invoicePayment }) });

/** An invoice's default payment is always for all that is left of it. */
const isPartPayment = (payment: InvoicePayment): boolean => payment.is_default === false;

async function invoicePaymentsIn(
  { db }: Inspector,
  served: WaitingEvent[],
): Promise<InvoicePayment[]> {
  const ids = served.filter(({ type }) => isInvoicePayment(type)).map(({ id }) => id);
  if (ids.length === 0) return [];

  const rows = await db
    .select({ payload: events.payload })
    .from(events)
    .where(inArray(events.id, ids));
  return rows.flatMap(
    ({ payload }) => paymentEvent.safeParse(JSON.parse(payload ?? "null")).data?.data.object ?? [],
  );
}
