import type { WebhookEndpoint } from "#app/core/stripe/read-endpoints.server.ts";
import { OPTIONAL_EVENTS, WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { plural } from "#app/platform/lib/text.ts";
import { fault, ok, type Result, warning } from "./check.ts";

export const webhookUrl = (publicUrl: string): string => `${publicUrl}/webhooks/stripe`;

export const isLoopback = (url: string): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

const DELAYS_BILLING =
  "While this server is down, Stripe holds back your invoices for up to 72 hours, waiting for an answer to invoice.created.";

/** Judges Stripe's endpoints. Only one at our own address is ours: the product has its own. */
export function judgeEndpoints(endpoints: WebhookEndpoint[], publicUrl: string): Result[] {
  const url = webhookUrl(publicUrl);
  const ours = endpoints.filter((endpoint) => endpoint.url.split("?")[0] === url);
  const enabled = ours.filter(({ isEnabled }) => isEnabled);

  if (ours.length === 0) return [noEndpoint(url)];
  if (enabled.length === 0) {
    return [fault(`Stripe's endpoint for ${url} is disabled.`, "Enable it in Stripe's Dashboard.")];
  }

  const results = [...judgeEvents(new Set(enabled.flatMap(({ events }) => events)))];
  return results.length > 0 ? results : [ok(`Stripe sends every needed event to ${url}.`)];
}

function noEndpoint(url: string): Result {
  const detail = `Stripe has no endpoint for ${url}.`;

  return isLoopback(url)
    ? warning(
        `${detail} It cannot reach that address.`,
        `Set PUBLIC_URL to a public address and add an endpoint, or run \`stripe listen --forward-to ${url}\`.`,
      )
    : fault(
        detail,
        `Add one in Stripe's Dashboard, in the same mode as the key, for these events: ${WANTED_EVENTS.join(", ")}.`,
      );
}

function* judgeEvents(sent: Set<string>): Generator<Result> {
  if (sent.has("*")) {
    const fix = `Choose only these: ${WANTED_EVENTS.join(", ")}.`;
    yield warning(`The endpoint gets every event (*). ${DELAYS_BILLING}`, fix);
    return;
  }

  if (sent.has("invoice.created")) {
    yield warning(`The endpoint gets invoice.created. ${DELAYS_BILLING}`, "Remove that event.");
  }

  const missing = WANTED_EVENTS.filter((type) => !sent.has(type));
  if (missing.length === 0) return;

  const lacks = `The endpoint lacks ${plural(missing.length, "event")}`;
  const fix = `Add ${missing.join(", ")}.`;
  yield missing.every((type) => OPTIONAL_EVENTS.includes(type))
    ? warning(`${lacks}, so part payments, credit notes or schedules can show an hour late.`, fix)
    : fault(`${lacks} that can change access.`, fix);
}
