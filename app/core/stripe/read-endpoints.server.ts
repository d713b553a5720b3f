import { z } from "zod";
import { id, maybe, text } from "./objects/fields.ts";
import { collect, type StripeReader } from "./reader.server.ts";

const endpointObject = z
  .object({ id, url: text, status: text, enabled_events: z.array(text), api_version: maybe(text) })
  .transform(({ id, url, status, enabled_events, api_version }) => ({
    id,
    url,
    isEnabled: status === "enabled",
    events: enabled_events,
    /** Null for the account's default. */
    apiVersion: api_version,
  }));

export type WebhookEndpoint = z.output<typeof endpointObject>;

/** Throws a `StripeFailure`. */
export const readWebhookEndpoints = (reader: StripeReader): Promise<WebhookEndpoint[]> =>
  collect(reader.each(endpointObject, (stripe, paging) => stripe.webhookEndpoints.list(paging)));
