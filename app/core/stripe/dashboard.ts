import type { Mode } from "#app/platform/runtime/inspector.ts";

const PAGES = new Map([
  ["cus", "customers"],
  ["sub", "subscriptions"],
  ["in", "invoices"],
  ["evt", "events"],
  ["ch", "payments"],
  ["py", "payments"],
  ["pi", "payments"],
]);

export const accountInInvoiceUrl = (url: string): string | undefined =>
  /^https:\/\/[^/]+\/i\/(acct_\w+)\//.exec(url)?.[1];

/** The demo has no Dashboard. With no `account`, Stripe opens the one that was used last. */
export function dashboardHome(mode: Mode, account: string | undefined): string | null {
  if (mode === "demo") return null;

  return ["https://dashboard.stripe.com", account, mode === "test" && "test"]
    .filter(Boolean)
    .join("/");
}

/** An object's page in Stripe's Dashboard, if its kind has one. */
export function dashboardUrl(home: string, id: string): string | null {
  const page = PAGES.get(id.split("_")[0] ?? "");
  return page ? `${home}/${page}/${encodeURIComponent(id)}` : null;
}
