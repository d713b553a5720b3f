import type { WebhookEndpoint } from "#app/core/stripe/read-endpoints.server.ts";

const parts = (url: string): { origin: string; path: string } | null => {
  if (!URL.canParse(url)) return null;
  const { origin, pathname } = new URL(url);
  return { origin, path: pathname.replace(/\/+$/, "") };
};

/**
 * Stripe's endpoint for the product's handler. We may reach that by a private address, so one with
 * only the same path counts too, if no other has it.
 */
export function findProductEndpoint(
  endpoints: WebhookEndpoint[],
  handlerUrl: string,
  publicUrl: string,
): WebhookEndpoint | null {
  const handler = parts(handlerUrl);
  const samePath = endpoints.filter(({ url }) => parts(url)?.path === handler?.path);
  const sameAddress = samePath.filter(({ url }) => parts(url)?.origin === handler?.origin);
  const elsewhere = samePath.filter(({ url }) => parts(url)?.origin !== publicUrl);

  // Stripe disables an endpoint that keeps failing, which is just when events are sent again.
  const matches = sameAddress.length > 0 ? sameAddress : elsewhere;
  const enabled = matches.filter(({ isEnabled }) => isEnabled);
  const [first, ...others] = enabled.length > 0 ? enabled : matches;
  return first && others.every(({ apiVersion }) => apiVersion === first.apiVersion) ? first : null;
}

/** Versions of one named release, such as `.basil`, only add to each other's shapes. */
export const isSameRelease = (one: string | null, other: string | null): boolean =>
  one?.replace(/^[\d-]+\./, "") === other?.replace(/^[\d-]+\./, "");

export const takesType = ({ events }: WebhookEndpoint, type: string): boolean =>
  events.includes("*") || events.includes(type);
