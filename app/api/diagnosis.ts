import { z } from "zod";
import { diagnoseAccount } from "#app/features/diagnosis/diagnose-account.server.ts";
import { diagnosisSchema } from "#app/features/diagnosis/diagnosis.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { endpoint, idParams } from "./endpoint.ts";

export const DIAGNOSIS_ENDPOINT = endpoint({
  method: "GET",
  path: "/api/v1/accounts/:id/diagnosis",
  summary: "Read Stripe and the product afresh, and say why an account is locked",
  permission: "view",
  costly: true,
  params: idParams,
  query: z.object({ feature: identifier.optional() }),
  response: diagnosisSchema,
  handle: ({ inspector, params, query }) => diagnoseAccount(inspector, params.id, query.feature),
});
