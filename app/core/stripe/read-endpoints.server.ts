import { z } from "zod";
import { id, text } from "./objects/fields.ts";
import { collect, type StripeReader } from "./reader.server.ts";

const endpointObject = z
  .object({ id, url: text, status: text, enabled_events: z.array(text) })
  .transform(({ id, url, status, enabled_events }) => ({
    id,
    url,
    isEnabled: status === "enabled",
    events: enabled_events,
  }));

export type WebhookEndpoint = z.output<typeof endpointObject>;

/** Throws a `StripeFailure`. */
export const readWebhookEndpoints = (reader: StripeReader): Promise<WebhookEndpoint[]> =>
  collect(reader.each(endpointObject, (stripe, paging) => stripe.webhookEndpoints.list(paging)));
