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
import { readOverride } from "#app/features/overrides/rows.server.ts";
import { termsOf } from "#app/features/overrides/terms.ts";
import { concernsRow } from "#app/features/overrides/to-product.server.ts";
import { allTheWay, type Reached } from "#app/features/reach/carry.server.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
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

/** Blocks are left to the write mode, so that many at once still meet the limit on downgrades. */
function reachedBy(override: Override): Reached {
  const { account, effect, status } = override;
  if (!concernsRow(override)) return { others: [account] };
  return effect.type === "block" && status === "active" ? { soon: [account] } : { now: [account] };
}

/** Changes an override and then the product's row, and says what the customer now has. */
async function carryOut(
  { inspector, actor, reason }: RunStep<object>,
  act: (inspector: Inspector) => Promise<Outcome<Override>>,
): Promise<Result> {
  const carried = await allTheWay(inspector, actor, { reason, isOverride: true }, act, reachedBy);
  const row = carried.ok ? carried.value.rows[0] : undefined;
  const override = carried.ok ? await readOverride(inspector, carried.value.value.id) : carried;

  return resultOf(override, (one) => {
    if (one.status !== "revoked") return { ...describeNew(one), has: row?.has };

    const isBehind = row && row.state !== "repaired" && row.state !== "right";
    const caveat = isBehind ? ` Your app has not been changed. ${row.summary}` : "";
    return { outcome: "done", message: `${one.description}: ended.${caveat}`, has: row?.has };
  });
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

  run(step) {
    const { actor, reason, terms, accountId: account } = step;
    const input = { ...terms, reason, account };
    return carryOut(step, (inspector) =>
      grantOverride(inspector, actor, input, keyFor(step, account), batchOf(step)),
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
    eachOf(step.ids, (id) => {
      const { actor, reason, terms } = step;
      const input = { ...terms, reason };
      return carryOut(step, (inspector) =>
        extendOverride(inspector, actor, id, input, keyFor(step, id), batchOf(step)),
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

  run: (step) =>
    eachOf(step.ids, (id) =>
      carryOut(step, (inspector) =>
        revokeOverride(inspector, step.actor, id, { reason: step.reason }),
      ),
    ),
};
