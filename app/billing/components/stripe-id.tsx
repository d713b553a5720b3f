import type { ReactNode } from "react";
import { dashboardUrl } from "#app/billing/dashboard.ts";
import { useViewer } from "#app/staff/use-viewer.ts";
import { Id } from "#app/ui/id.tsx";

/** An id that opens in Stripe's Dashboard, in this installation's mode. */
export function StripeId({ id }: { id: string }): ReactNode {
  const mode = useViewer()?.mode;

  return <Id value={id} href={mode && dashboardUrl(mode, id)} />;
}
