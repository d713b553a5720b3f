import type { ShouldRevalidateFunction } from "@remix-run/react";
import { z } from "zod";
import { customerIdInput } from "#app/core/accounts/save.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { DiagnosisData } from "#app/features/diagnosis/components/diagnosis-card.tsx";
import { diagnoseAccount } from "#app/features/diagnosis/diagnose-account.server.ts";
import { syncCustomers } from "#app/features/diagnosis/sync-customers.server.ts";
import { intent, intents, page, repeated } from "#app/pages/route-kit/route.server.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { isTimeZone } from "#app/platform/ui/time-format.ts";

const diagnosisQuery = z.object({
  feature: identifier.optional(),
  // A browser may know a zone that this server does not.
  zone: z.string().refine(isTimeZone).catch("UTC"),
});

export const loader = page("view", async ({ inspector, params, query }): Promise<DiagnosisData> => {
  const { feature, zone } = query(diagnosisQuery);
  const outcome = await diagnoseAccount(inspector, params.id ?? "", feature, zone);
  return { outcome, features: (await catalogInForce(inspector)).features };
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
