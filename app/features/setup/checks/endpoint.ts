import type { WebhookEndpoint } from "#app/core/stripe/read-endpoints.server.ts";
import { OPTIONAL_EVENTS, WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import {
  findProductEndpoint,
  isSameRelease,
} from "#app/features/webhooks/replay/product-endpoint.ts";
import { plural } from "#app/platform/lib/text.ts";
import { fault, ok, type Result, skipped, warning } from "./check.ts";

export const webhookUrl = (publicUrl: string): string => `${publicUrl}/webhooks/stripe`;

export const isLoopback = (url: string): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

const DELAYS_BILLING =
  "While this server is down, Stripe holds back your invoices for up to 72 hours, waiting for an answer to invoice.created.";

/** Only one at our own address is ours: the product has its own. */
const oursAmong = (endpoints: WebhookEndpoint[], publicUrl: string): WebhookEndpoint[] =>
  endpoints.filter(({ url }) => url.split("?")[0] === webhookUrl(publicUrl));

export function judgeEndpoints(endpoints: WebhookEndpoint[], publicUrl: string): Result[] {
  const url = webhookUrl(publicUrl);
  const ours = oursAmong(endpoints, publicUrl);
  const enabled = ours.filter(({ isEnabled }) => isEnabled);

  if (ours.length === 0) return [noEndpoint(url)];
  if (enabled.length === 0) {
    return [fault(`Stripe's endpoint for ${url} is disabled.`, "Enable it in Stripe's Dashboard.")];
  }

  const results = [...judgeEvents(new Set(enabled.flatMap(({ events }) => events)))];
  return results.length > 0 ? results : [ok(`Stripe sends every needed event to ${url}.`)];
}

/** Whether our copies of events are in the shape that the product's handler reads. */
export function judgeVersions(
  endpoints: WebhookEndpoint[],
  { PUBLIC_URL, PRODUCT_WEBHOOK_URL }: { PUBLIC_URL: string; PRODUCT_WEBHOOK_URL?: string },
): Result[] {
  const ours = oursAmong(endpoints, PUBLIC_URL).find(({ isEnabled }) => isEnabled);
  if (!ours || !PRODUCT_WEBHOOK_URL) return [];

  const theirs = findProductEndpoint(endpoints, PRODUCT_WEBHOOK_URL, PUBLIC_URL);
  if (!theirs) {
    return [
      skipped(
        "No one endpoint in Stripe has the path of PRODUCT_WEBHOOK_URL, so events are sent to your app without a check of their API version.",
      ),
    ];
  }

  const named = ({ apiVersion }: WebhookEndpoint): string =>
    apiVersion ? `API version ${apiVersion}` : "the account's default API version";
  if (isSameRelease(ours.apiVersion, theirs.apiVersion)) {
    return [ok(`Your app's endpoint takes ${named(theirs)}, and ours gets the same shapes.`)];
  }
  return [
    warning(
      `Your app's endpoint takes ${named(theirs)}, and ours gets ${named(ours)}. An event sent to your app needs confirming, unless Stripe has a copy in its version.`,
      `Make the inspector's endpoint again in Stripe, with ${named(theirs)}.`,
    ),
  ];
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
