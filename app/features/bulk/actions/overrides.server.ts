import { or } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { extendOverride, previewExtension } from "#app/features/overrides/extend.server.ts";
import { grantOverride, previewGrant } from "#app/features/overrides/grant.server.ts";
import { extensionInput, MAX_IN_BULK, termsInput } from "#app/features/overrides/input.ts";
import { hasStatus } from "#app/features/overrides/list.server.ts";
import type { Override } from "#app/features/overrides/override.ts";
import { judgeTerms } from "#app/features/overrides/policy.ts";
import type { Preview } from "#app/features/overrides/preview.server.ts";
import type { Reach } from "#app/features/overrides/reach.ts";
import { previewRevocation, revokeOverride } from "#app/features/overrides/revoke.server.ts";
import { termsOf } from "#app/features/overrides/terms.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import { type Action, eachOf, type Result, type RunStep, resultOf } from "../action.ts";
import { ACCOUNTS, OVERRIDES } from "../lists.server.ts";

const grantTerms = termsInput.omit({ reason: true });
const extensionTerms = extensionInput.omit({ reason: true });

/** The same on every try, so that a restart makes no second override. */
const keyFor = ({ runId }: RunStep<object>, id: string): string => `bulk:${runId}:${id}`;

/** One approval answers a whole batch in one transaction, so a batch is no longer than a list. */
const batchOf = ({ runId, position }: RunStep<object>): string =>
  `bulk-${runId}-${Math.ceil(position / MAX_IN_BULK)}`;

function describeNew(override: Override | (Preview & Reach)): Result {
  const { description, expiresAt, whyApproval, reachReason } = override;
  return {
    outcome: whyApproval ? "requested" : "done",
    message: `${description} until ${formatDay(expiresAt)}. ${whyApproval ?? reachReason}`,
  };
}

export const grant: Action<z.output<typeof grantTerms>> = {
  list: ACCOUNTS,
  terms: grantTerms,

  async check(inspector, { role }, input) {
    const catalog = await catalogInForce(inspector);
    const terms = termsOf(catalog, { ...input, reason: "" }, inspector.now());
    const verdict = terms.ok ? judgeTerms(catalog, role, terms.value, []) : terms;
    return verdict.ok ? null : verdict;
  },

  preview: async ({ inspector, actor, reason, terms, accountId: account }) =>
    resultOf(await previewGrant(inspector, actor, { ...terms, reason, account }), describeNew),

  async run(step) {
    const { inspector, actor, reason, terms, accountId: account } = step;
    const input = { ...terms, reason, account };
    return resultOf(
      await grantOverride(inspector, actor, input, keyFor(step, account), batchOf(step)),
      describeNew,
    );
  },
};

export const extend: Action<z.output<typeof extensionTerms>> = {
  list: OVERRIDES,
  eligible: (now) => hasStatus("current", now),
  terms: extensionTerms,

  check: async (_inspector, _actor, { hours, expiresAt }) =>
    Boolean(hours) === Boolean(expiresAt)
      ? refuse("invalid_request", "Give either expiresAt or hours.", "expiresAt")
      : null,

  preview: ({ inspector, actor, reason, terms, ids }) =>
    eachOf(ids, async (id) =>
      resultOf(await previewExtension(inspector, actor, id, { ...terms, reason }), describeNew),
    ),

  run: (step) =>
    eachOf(step.ids, async (id) => {
      const { inspector, actor, reason, terms } = step;
      const input = { ...terms, reason };
      return resultOf(
        await extendOverride(inspector, actor, id, input, keyFor(step, id), batchOf(step)),
        describeNew,
      );
    }),
};

export const revoke: Action = {
  list: OVERRIDES,
  eligible: (now) => or(hasStatus("current", now), hasStatus("pending_approval", now)),
  terms: z.object({}),

  preview: ({ inspector, actor, ids }) =>
    eachOf(ids, async (id) =>
      resultOf(await previewRevocation(inspector, actor, id), ({ description, differences }) => {
        const changes = differences.map(
          ({ name, before, after }) => `${name} ${before} → ${after}`,
        );
        const effect = changes.join(", ") || "no change to access";
        return { outcome: "done", message: `${description}: ${effect}.` };
      }),
    ),

  run: ({ inspector, actor, reason, ids }) =>
    eachOf(ids, async (id) =>
      resultOf(await revokeOverride(inspector, actor, id, { reason }), ({ description }) => ({
        outcome: "done",
        message: `${description}: ended.`,
      })),
    ),
};
