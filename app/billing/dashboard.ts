import type { Mode } from "#app/runtime/inspector.ts";

const PAGES = new Map([
  ["cus", "customers"],
  ["sub", "subscriptions"],
  ["in", "invoices"],
  ["evt", "events"],
  ["ch", "payments"],
  ["pi", "payments"],
]);

/** An object's page in Stripe's Dashboard. The demo's objects have none. */
export function dashboardUrl(mode: Mode, id: string): string | null {
  const page = PAGES.get(id.split("_")[0] ?? "");
  if (!page || mode === "demo") return null;

  const base =
    mode === "live" ? "https://dashboard.stripe.com" : "https://dashboard.stripe.com/test";
  return `${base}/${page}/${encodeURIComponent(id)}`;
}
