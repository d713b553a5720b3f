// Which copy of an event the product's handler gets. Stripe renders an event in each endpoint's own
// API version, so ours may have fields that the handler looks for in vain.
import { eq } from "drizzle-orm";
import { z } from "zod";
import { isStripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { type EventFacts, eventObject } from "#app/core/stripe/objects/event.ts";
import type { WebhookEndpoint } from "#app/core/stripe/read-endpoints.server.ts";
import { readEvent } from "#app/core/stripe/read-events.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { isSameRelease } from "./product-endpoint.ts";

interface Copy {
  id: string;
  facts: EventFacts;
  payload: string;
}

export interface ChosenCopy extends Copy {
  /** Why the handler may misread it. */
  warning: string | null;
}

const thinEvent = z.object({
  object: z.literal("v2.core.event"),
  snapshot_event: identifier.nullish().catch(null),
});

const NO_TWIN =
  "This is a thin event, which has no data for a handler to read, and it has no snapshot twin to send instead.";

const copyOf = (id: string, payload: string): Copy => ({
  id,
  payload,
  facts: eventObject.parse(JSON.parse(payload)),
});

/** Ours if it suits the endpoint, else Stripe's if that does. A thin event stands for its twin. */
export async function chooseCopy(
  inspector: Inspector,
  reader: StripeReader,
  id: string,
  endpoint: WebhookEndpoint | null,
): Promise<Outcome<ChosenCopy>> {
  const [stored] = await inspector.db.select().from(events).where(eq(events.id, id));
  const thin = stored?.payload && thinEvent.safeParse(JSON.parse(stored.payload)).data;
  if (thin) {
    const twinId = thin.snapshot_event;
    const twin =
      twinId && twinId !== id && (await chooseSnapshot(inspector, reader, twinId, endpoint));
    return twin && (twin.ok || twin.error.code !== "not_found")
      ? twin
      : refuse("conflict", NO_TWIN);
  }
  return chooseSnapshot(inspector, reader, id, endpoint);
}

async function chooseSnapshot(
  { db }: Inspector,
  reader: StripeReader,
  id: string,
  endpoint: WebhookEndpoint | null,
): Promise<Outcome<ChosenCopy>> {
  const [stored] = await db.select().from(events).where(eq(events.id, id));
  const isSnapshot = stored?.payload && !thinEvent.safeParse(JSON.parse(stored.payload)).success;
  const ours = isSnapshot && stored.payload ? copyOf(id, stored.payload) : null;

  // An endpoint with no version of its own gets the account's, which is what Stripe's list has.
  const wanted = endpoint?.apiVersion;
  const suits = ({ facts }: Copy): boolean => isSameRelease(facts.apiVersion, wanted ?? null);
  if (ours && (!endpoint || (wanted && suits(ours)))) return succeed({ ...ours, warning: null });

  try {
    const listed = await readEvent(reader, id).catch(tolerate(["missing"], null));
    const stripes = listed && copyOf(id, listed.payload);
    if (stripes && (!wanted || suits(stripes))) return succeed({ ...stripes, warning: null });

    const copy = ours ?? stripes;
    if (copy) return succeed({ ...copy, warning: mismatch(copy, wanted) });
    return stored
      ? refuse("conflict", "Its payload is no longer kept, here or by Stripe.")
      : refuse("not_found", `There is no event "${id}".`);
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return ours
      ? succeed({ ...ours, warning: mismatch(ours, wanted) })
      : refuse("unavailable", error.message);
  }
}

function mismatch({ facts }: Copy, wanted: string | null | undefined): string {
  const takes = wanted ? `API version ${wanted}` : "the Stripe account's default API version";
  return `Your app's endpoint takes ${takes}, and the only copy at hand is in ${facts.apiVersion ?? "an unknown one"}. Its handler may misread it and still answer 200.`;
}
