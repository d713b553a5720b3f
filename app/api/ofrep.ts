import { hash } from "node:crypto";
import type { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { z } from "zod";
import { findFeature } from "#app/core/catalog/catalog.ts";
import { recordForChecks, verdictOn } from "#app/core/entitlements/check.server.ts";
import { logVerdict } from "#app/features/decisions/decide.server.ts";
import { parseInput, type Refusal } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isOutage } from "#db/failures.ts";
import { admitKey } from "./guard.ts";
import { DATABASE_AWAY, type HttpContext, type HttpEnv, refusalReply } from "./http.ts";
import {
  type EvaluationContext,
  type EvaluationFailure,
  evaluationRequest,
  FLAGS_PATH,
  toEvaluation,
} from "./ofrep-protocol.ts";
import { readJsonBody } from "./request-body.ts";

type Evaluate = (
  inspector: Inspector,
  c: HttpContext,
  context: EvaluationContext,
) => Promise<Response>;

/** OpenFeature's remote evaluation protocol: every feature is a boolean flag. */
export function mountOfrep(app: Hono<HttpEnv>, inspector: Inspector): void {
  const handler =
    (evaluate: Evaluate) =>
    (c: HttpContext): Promise<Response> =>
      admit(inspector, c, evaluate).catch((err: unknown) => {
        const { requestId } = c.env;
        inspector.log.error({ err, requestId, path: c.req.path }, "Request failed");
        if (isOutage(err)) return refused(c, DATABASE_AWAY, "GENERAL");

        return fail(c, 500, "GENERAL", `The log has the cause under request ${requestId}.`);
      });

  app.post(FLAGS_PATH, handler(evaluateAll));
  app.post(`${FLAGS_PATH}/:key`, handler(evaluateOne));
}

const namesAnAccount = z.object({
  context: z.object({ targetingKey: z.unknown().refine((key) => (key ?? "") !== "") }),
});

async function admit(inspector: Inspector, c: HttpContext, evaluate: Evaluate): Promise<Response> {
  const actor = await admitKey(inspector, c.env, { permission: "check" });
  if (!actor.ok) return refused(c, actor, "GENERAL");

  const body = await readJsonBody(c.env);
  if (!body.ok) return refused(c, body, "PARSE_ERROR");

  const request = parseInput(evaluationRequest, body.value);
  if (request.ok) return evaluate(inspector, c, request.value.context);

  return namesAnAccount.safeParse(body.value).success
    ? refused(c, request, "INVALID_CONTEXT")
    : fail(c, 400, "TARGETING_KEY_MISSING", "Send the account's id as `context.targetingKey`.");
}

const evaluateOne: Evaluate = async (inspector, c, { targetingKey, ...context }) => {
  const key = identifier.safeParse(c.req.param("key"));
  if (!key.success) return fail(c, 404, "FLAG_NOT_FOUND", "That is not the key of a feature.");

  const asked = { ...context, feature: key.data };
  const lookup = await recordForChecks(inspector, targetingKey);
  const verdict = verdictOn(lookup, targetingKey, asked, inspector.now());
  const decisionId = logVerdict(inspector, verdict, asked);

  return findFeature(lookup.catalog, asked.feature)
    ? c.json(toEvaluation(asked.feature, verdict, decisionId))
    : fail(c, 404, "FLAG_NOT_FOUND", `There is no feature named "${asked.feature}".`);
};

/** `usage` and `amount` are left out, since they can only be of one feature. */
const evaluateAll: Evaluate = async (inspector, c, { targetingKey, gate, user }) => {
  const lookup = await recordForChecks(inspector, targetingKey);
  const at = inspector.now();
  const answers = lookup.catalog.features.map(({ key: feature }) => ({
    feature,
    verdict: verdictOn(lookup, targetingKey, { feature }, at),
  }));

  // Of the answers and not of the version, which the clock alone does not raise. Weak, because
  // decision ids differ between responses.
  const content = answers.map(({ feature, verdict }) => toEvaluation(feature, verdict));
  const tag = `"${hash("sha256", JSON.stringify([targetingKey, content]), "base64url")}"`;
  c.header("ETag", `W/${tag}`);
  if (c.req.header("if-none-match")?.includes(tag)) return c.body(null, 304);

  const flags = answers.map(({ feature, verdict }) => {
    const asked = { feature, gate: gate ?? "ofrep-bulk", user };
    return toEvaluation(feature, verdict, logVerdict(inspector, verdict, asked));
  });
  return c.json({ flags });
};

type ErrorCode = EvaluationFailure["errorCode"];

function refused(c: HttpContext, refusal: Refusal, errorCode: ErrorCode): Response {
  const { status, headers } = refusalReply(refusal);
  return fail(c, status, errorCode, refusal.error.message, headers);
}

const fail = (
  c: HttpContext,
  status: ContentfulStatusCode,
  errorCode: ErrorCode,
  errorDetails: string,
  headers?: Record<string, string>,
): Response => c.json({ key: c.req.param("key"), errorCode, errorDetails }, status, headers);
