import { z } from "zod";
import { sourceField, untilField } from "#app/core/accounts/view.server.ts";
import { REASONS } from "#app/core/entitlements/entitlement.ts";
import { decide } from "#app/features/decisions/decide.server.ts";
import { checkInput } from "#app/features/decisions/decision.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { endpoint } from "./endpoint.ts";

export const CHECK_ENDPOINT = endpoint({
  method: "POST",
  path: "/api/v1/check",
  summary: "Ask whether an account may use a feature",
  permission: "check",
  body: z.compile(checkInput),
  response: z.object({
    allowed: z.boolean(),
    reason: z.enum(REASONS),
    message: z.string(),
    source: sourceField,
    plan: z.string().nullable(),
    limit: z.number().nullable(),
    until: untilField,
    version: z.int(),
    decisionId: z.string(),
  }),

  async handle({ inspector, body }) {
    const { allowed, reason, message, source, plan, limit, until, version, decisionId } =
      await decide(inspector, body.account, body);
    return succeed({ allowed, reason, message, source, plan, limit, until, version, decisionId });
  },
});
