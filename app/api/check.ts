import { z } from "zod";
import { sourceField, untilField } from "#app/accounts/view.server.ts";
import { checkAccess } from "#app/entitlements/check.server.ts";
import { REASONS } from "#app/entitlements/entitlement.ts";
import { succeed } from "#app/values/outcome.ts";
import { accountIdentifier, identifier } from "#app/values/text.ts";
import { endpoint } from "./endpoint.ts";

const quantity = z.number().min(0);

export const CHECK_ENDPOINT = endpoint({
  method: "POST",
  path: "/api/v1/check",
  summary: "Ask whether an account may use a feature",
  permission: "check",
  body: z.object({
    account: accountIdentifier,
    feature: identifier,
    usage: quantity.optional(),
    amount: quantity.optional(),
  }),
  response: z.object({
    allowed: z.boolean(),
    reason: z.enum(REASONS),
    message: z.string(),
    source: sourceField,
    plan: z.string().nullable(),
    limit: z.number().nullable(),
    until: untilField,
    version: z.int(),
  }),
  handle: async ({ inspector, body }) => succeed(await checkAccess(inspector, body.account, body)),
});
