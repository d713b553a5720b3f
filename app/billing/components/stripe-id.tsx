import { useRouteLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { dashboardUrl } from "#app/billing/dashboard.ts";
import { Id } from "#app/ui/id.tsx";

/** An id that opens in Stripe's Dashboard, in this installation's account and mode. */
export function StripeId({ id }: { id: string }): ReactNode {
  const home = useRouteLoaderData<{ dashboard: string | null }>("routes/_console")?.dashboard;

  return <Id value={id} href={home && dashboardUrl(home, id)} />;
}
