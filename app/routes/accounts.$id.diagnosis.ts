import { z } from "zod";
import { customerIdInput } from "#app/accounts/save.server.ts";
import { catalogInForce } from "#app/catalog/store.server.ts";
import { intent, intents, page } from "#app/console/route.server.ts";
import type { DiagnosisData } from "#app/diagnosis/components/diagnosis-card.tsx";
import { diagnoseAccount } from "#app/diagnosis/diagnose-account.server.ts";
import { syncCustomers } from "#app/diagnosis/sync-customers.server.ts";
import { identifier } from "#app/values/text.ts";

export const loader = page("view", async ({ inspector, params, query }): Promise<DiagnosisData> => {
  const { feature } = query(z.object({ feature: identifier.optional() }));
  const outcome = await diagnoseAccount(inspector, params.id ?? "", feature);
  return { outcome, features: (await catalogInForce(inspector)).features };
});

const customerList = z
  .string()
  .transform((text) => text.split(","))
  .pipe(z.array(customerIdInput).max(20));

export const action = intents({
  sync: intent(
    "syncAccount",
    z.object({ customers: customerList }),
    ({ inspector, actor, input }) => syncCustomers(inspector, actor, input.customers),
    "Synced from Stripe.",
  ),
});
