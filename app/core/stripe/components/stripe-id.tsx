import { useRouteLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { Id } from "#app/platform/ui/id.tsx";
import { dashboardUrl } from "../dashboard.ts";

/** An id that opens in Stripe's Dashboard, in this installation's account and mode. */
export function StripeId({ id }: { id: string }): ReactNode {
  const home = useRouteLoaderData<{ dashboard: string | null }>("routes/_console")?.dashboard;

  return <Id value={id} href={home && dashboardUrl(home, id)} />;
}
