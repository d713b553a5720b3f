import type { ShouldRevalidateFunction } from "@remix-run/react";
import { z } from "zod";
import { customerIdInput } from "#app/core/accounts/save.server.ts";
import { syncCustomers } from "#app/features/diagnosis/sync-customers.server.ts";
import { loadLive } from "#app/pages/account/live.server.ts";
import { intent, intents, page, repeated } from "#app/pages/route-kit/route.server.ts";
import { isTimeZone } from "#app/platform/ui/time-format.ts";

const diagnosisQuery = z.object({
  feature: z.string().catch(""),
  // A browser may know a zone that this server does not.
  zone: z.string().refine(isTimeZone).catch("UTC"),
});

export const loader = page("view", ({ inspector, params, query }) => {
  const { feature, zone } = query(diagnosisQuery);
  return loadLive(inspector, params.id ?? "", feature, zone);
});

/** Each load reads Stripe, so it follows what staff do and never the page's timer. */
export const shouldRevalidate: ShouldRevalidateFunction = ({ formMethod }) => formMethod === "POST";

export const action = intents({
  sync: intent(
    "syncAccount",
    z.object({ customers: repeated(customerIdInput) }),
    ({ inspector, actor, params, input }) =>
      syncCustomers(inspector, actor, params.id ?? "", input.customers),
    "Synced from Stripe.",
  ),
});
