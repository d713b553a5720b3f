import { z } from "zod";
import { announceList, announceOverride } from "#app/features/overrides/announce.server.ts";
import { approveOverride, rejectOverride } from "#app/features/overrides/approval.server.ts";
import { grantInBulk, previewBulk } from "#app/features/overrides/bulk.server.ts";
import { bulkForm, readAccountList } from "#app/features/overrides/bulk-form.server.ts";
import { choicesFor, choicesQuery } from "#app/features/overrides/choices.server.ts";
import { extendOverride, proposeExtension } from "#app/features/overrides/extend.server.ts";
import {
  forecastApproval,
  forecastDraft,
  forecastRevocation,
} from "#app/features/overrides/forecast.server.ts";
import { grantOverride, proposeGrant } from "#app/features/overrides/grant.server.ts";
import {
  approvalInput,
  extensionInput,
  grantInput,
  reasonInput,
} from "#app/features/overrides/input.ts";
import { revokeOverride } from "#app/features/overrides/revoke.server.ts";
import { listAllTheWay, overrideAllTheWay } from "#app/features/overrides/to-product.server.ts";
import { accepted, announced, intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { isTimeZone } from "#app/platform/ui/time-format.ts";

export const loader = page("view", ({ inspector, actor, query }) =>
  choicesFor(inspector, actor, query(choicesQuery)),
);

const named = z.object({ id: identifier });
const confirmation = {
  key: identifier.optional(),
  accepted,
  // A browser may know a zone that this server does not.
  zone: z.string().refine(isTimeZone).optional().catch(undefined),
};

const grantForm = z.object({ ...grantInput.shape, ...confirmation });
const extensionForm = named.extend({ ...extensionInput.shape, ...confirmation });
const approvalForm = named.extend({ ...approvalInput.shape, ...confirmation });
const reasonForm = named.extend(reasonInput.shape);
const revocationForm = reasonForm.extend({ wholeBatch: z.stringbool().optional(), accepted });

export const action = intents({
  previewGrant: intent("override", grantForm, async ({ inspector, actor, input }) =>
    forecastDraft(inspector, await proposeGrant(inspector, actor, input)),
  ),
  grant: intent(
    "override",
    grantForm,
    async ({ inspector, actor, input }) => {
      const { key, accepted, zone, ...terms } = input;
      const done = await overrideAllTheWay(
        inspector,
        actor,
        { verb: "granted", accepted },
        (attended) => grantOverride(attended, actor, terms, key),
      );
      return announceOverride(inspector, done, zone);
    },
    announced,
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
      if (!list.ok) return list;

      const done = await listAllTheWay(inspector, actor, (attended) =>
        grantInBulk(attended, actor, list.value, input, input.key),
      );
      return announceList(inspector, done);
    },
    announced,
  ),

  previewExtension: intent("override", extensionForm, async ({ inspector, actor, input }) =>
    forecastDraft(inspector, await proposeExtension(inspector, actor, input.id, input)),
  ),
  extend: intent(
    "override",
    extensionForm,
    async ({ inspector, actor, input }) => {
      const { id, key, accepted, zone, ...terms } = input;
      const done = await overrideAllTheWay(
        inspector,
        actor,
        { verb: "extended", accepted },
        (attended) => extendOverride(attended, actor, id, terms, key),
      );
      return announceOverride(inspector, done, zone);
    },
    announced,
  ),

  previewRevocation: intent("override", named, ({ inspector, input }) =>
    forecastRevocation(inspector, input.id),
  ),
  revoke: intent(
    "override",
    revocationForm,
    async ({ inspector, actor, input }) => {
      const done = await overrideAllTheWay(
        inspector,
        actor,
        { ...input, verb: "revoked" },
        (attended) => revokeOverride(attended, actor, input.id, input),
      );
      return announceOverride(inspector, done);
    },
    announced,
  ),

  previewApproval: intent("approveOverrides", named, ({ inspector, input }) =>
    forecastApproval(inspector, input.id),
  ),
  approve: intent(
    "approveOverrides",
    approvalForm,
    async ({ inspector, actor, input }) => {
      const options = { verb: "approved", accepted: input.accepted, wholeBatch: true };
      const done = await overrideAllTheWay(inspector, actor, options, (attended) =>
        approveOverride(attended, actor, input.id, input),
      );
      return announceOverride(inspector, done, input.zone);
    },
    announced,
  ),
  reject: intent(
    "approveOverrides",
    reasonForm,
    ({ inspector, actor, input }) => rejectOverride(inspector, actor, input.id, input),
    "Rejected.",
  ),
});
