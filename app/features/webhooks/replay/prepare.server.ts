import { readWithoutSaving, type UnsavedRead } from "#app/core/accounts/preview.server.ts";
import { isStripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import {
  readWebhookEndpoints,
  type WebhookEndpoint,
} from "#app/core/stripe/read-endpoints.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { whyWrongMode } from "../event-types.ts";
import { snapshotIn } from "../snapshot.ts";
import { type ChosenCopy, chooseCopy } from "./copy.server.ts";
import { findProductEndpoint } from "./product-endpoint.ts";
import type { Handler } from "./send.server.ts";
import { undoRisk } from "./undo-risk.ts";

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

/** What is read once for all the events of one account. */
export interface Sender {
  handler: Handler;
  purpose: ReadPurpose;
  /** Null if we cannot tell which of Stripe's endpoints is the product's. */
  endpoint: WebhookEndpoint | null;
  /** Set if Stripe failed to list them. */
  warning: string | null;
  reads: Map<string, UnsavedRead>;
}

export async function openSender(
  inspector: Inspector,
  purpose: ReadPurpose,
): Promise<Outcome<Sender>> {
  const handler = productHandler(inspector);
  if (!handler.ok) return handler;

  const sender = { handler: handler.value, purpose, reads: new Map() };
  try {
    const reading = readWebhookEndpoints(stripeReader(inspector, purpose));
    const endpoints = await reading.catch(tolerate(["permission"], []));
    const { PUBLIC_URL } = inspector.settings;
    const endpoint = findProductEndpoint(endpoints, handler.value.url, PUBLIC_URL);
    return succeed({ ...sender, endpoint, warning: null });
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    const warning = `Stripe cannot say which API version your app takes (${error.message}).`;
    return succeed({ ...sender, endpoint: null, warning });
  }
}

export interface Prepared extends Comparison {
  /** As asked for. For a thin event, the copy has another id. */
  id: string;
  copy: ChosenCopy;
}

/** The copy to send, and every reason why that needs confirming. */
export async function prepareEvent(
  inspector: Inspector,
  sender: Sender,
  id: string,
): Promise<Outcome<Prepared>> {
  const reader = stripeReader(inspector, sender.purpose);
  const chosen = await chooseCopy(inspector, reader, id, sender.endpoint);
  if (!chosen.ok) return chosen;
  const copy = chosen.value;

  const wrongMode = whyWrongMode(copy.facts.livemode, inspector.mode);
  if (wrongMode) return refuse("conflict", wrongMode);

  const compared = await compareWithStripe(inspector, sender, copy);
  const warning = [compared.warning, copy.warning, sender.warning].filter(Boolean).join(" ");
  return succeed({ ...compared, id, copy, warning: warning || null });
}

interface Comparison {
  customerId: string | null;
  /** Null if the event concerns no customer, or Stripe could not be read. */
  present: UnsavedRead | null;
  warning: string | null;
  /** Stripe has changed since in a way that the event could undo. */
  isOutdated?: boolean;
}

async function compareWithStripe(
  inspector: Inspector,
  { purpose, reads }: Sender,
  { facts: event, payload }: ChosenCopy,
): Promise<Comparison> {
  let { customerId } = event;

  try {
    customerId ??= (await findOwner(stripeReader(inspector, purpose), event.lookup)).customerId;
    if (!customerId) return { customerId, present: null, warning: null };

    const present =
      reads.get(customerId) ??
      (await readWithoutSaving(inspector, customerId, { purpose, inFull: true }));
    reads.set(customerId, present);

    const risk = undoRisk(event.type, snapshotIn(payload), present.facts);
    const warning = risk && `${risk} Sending it could undo that.`;
    return { customerId, present, warning, isOutdated: risk !== null };
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    const warning = `The customer may have changed since, and Stripe cannot say (${error.message}).`;
    return { customerId, present: null, warning };
  }
}
