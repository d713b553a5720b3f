import { z } from "zod";
import { approveOverride, rejectOverride } from "#app/features/overrides/approval.server.ts";
import { grantInBulk, previewBulk } from "#app/features/overrides/bulk.server.ts";
import { bulkForm, readAccountList } from "#app/features/overrides/bulk-form.server.ts";
import { choicesFor } from "#app/features/overrides/choices.server.ts";
import { extendOverride, previewExtension } from "#app/features/overrides/extend.server.ts";
import { grantOverride, previewGrant } from "#app/features/overrides/grant.server.ts";
import { extensionInput, grantInput, reasonInput } from "#app/features/overrides/input.ts";
import type { Override } from "#app/features/overrides/override.ts";
import { previewStored } from "#app/features/overrides/preview.server.ts";
import { revokeOverride } from "#app/features/overrides/revoke.server.ts";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { identifier, plural } from "#app/platform/lib/text.ts";

export const loader = page("view", ({ inspector, actor }) => choicesFor(inspector, actor));

const named = z.object({ id: identifier });
const keyed = { key: identifier.optional() };

const grantForm = z.object({ ...grantInput.shape, ...keyed });
const extensionForm = named.extend({ ...extensionInput.shape, ...keyed });
const reasonForm = named.extend(reasonInput.shape);

const announce = (
  done: string,
  { status, description, reachReason }: Override,
  what = description,
): string =>
  `${status === "pending_approval" ? "Sent for approval" : done}: ${what}. ${reachReason}`;

export const action = intents({
  previewGrant: intent("override", grantForm, ({ inspector, actor, input }) =>
    previewGrant(inspector, actor, input),
  ),
  grant: intent(
    "override",
    grantForm,
    ({ inspector, actor, input }) => grantOverride(inspector, actor, input, input.key),
    (override) => announce("Saved", override),
  ),

  previewBulk: intent("override", bulkForm, async ({ inspector, actor, input }) => {
    const list = await readAccountList(input);
    return list.ok ? previewBulk(inspector, actor, list.value, input) : list;
  }),
  grantBulk: intent(
    "override",
    bulkForm,
    async ({ inspector, actor, input }) => {
      const list = await readAccountList(input);
      return list.ok ? grantInBulk(inspector, actor, list.value, input, input.key) : list;
    },
    ({ data: [first], data }) =>
      first ? announce("Saved", first, plural(data.length, "override")) : "Saved.",
  ),

  previewExtension: intent("override", extensionForm, ({ inspector, actor, input }) =>
    previewExtension(inspector, actor, input.id, input),
  ),
  extend: intent(
    "override",
    extensionForm,
    ({ inspector, actor, input }) => extendOverride(inspector, actor, input.id, input, input.key),
    (override) => announce("Extended", override),
  ),

  previewRevocation: intent("override", named, ({ inspector, input }) =>
    previewStored(inspector, input.id, "revoke"),
  ),
  revoke: intent(
    "override",
    reasonForm.extend({ wholeBatch: z.stringbool().optional() }),
    ({ inspector, actor, input }) => revokeOverride(inspector, actor, input.id, input),
    ({ approvedAt }) => (approvedAt ? "Revoked." : "Withdrawn."),
  ),

  previewApproval: intent("approveOverrides", named, ({ inspector, input }) =>
    previewStored(inspector, input.id, "approve"),
  ),
  approve: intent(
    "approveOverrides",
    named,
    ({ inspector, actor, input }) => approveOverride(inspector, actor, input.id),
    ({ reachReason }) => `Approved. ${reachReason}`,
  ),
  reject: intent(
    "approveOverrides",
    reasonForm,
    ({ inspector, actor, input }) => rejectOverride(inspector, actor, input.id, input),
    "Rejected.",
  ),
});
