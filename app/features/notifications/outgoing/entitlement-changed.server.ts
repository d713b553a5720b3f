import type { Access, Cause } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementWrite } from "#app/core/entitlements/writer.server.ts";
import { PRODUCT_LINK } from "#app/features/drift/product/link.server.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { defineChannel } from "./channel.server.ts";

interface EntitlementChanged {
  type: "entitlement.changed";
  timestamp: IsoTime;
  data: Access & {
    account: string;
    version: number;
    cause: Cause["kind"];
    previous: Pick<Access, "plan" | "source"> | null;
  };
}

export const changeChannel = defineChannel<EntitlementChanged>({
  name: "entitlement_changes",
  setting: "ENTITLEMENT_WEBHOOK_URL",
  secret: "ENTITLEMENT_WEBHOOK_SECRET",
  body: (_, event) => event,
});

function eventOf(change: EntitlementWrite, now: Date): EntitlementChanged {
  const { accountId, record, cause, before } = change;
  const { plan, source, until, features } = change.after;

  return {
    type: "entitlement.changed",
    timestamp: now.toISOString(),
    data: {
      account: accountId,
      version: record.version,
      cause: cause.kind,
      plan,
      source,
      until,
      features,
      previous: before && { plan: before.plan, source: before.source },
    },
  };
}

/** Imports from Stripe and from the product's own database record what was already so. */
const isFirstSeen = ({ cause, before }: EntitlementWrite): boolean =>
  cause.kind === "import" || (before === null && cause.actor === PRODUCT_LINK.actor);

export const changeWebhookModule: Module = { jobs: [changeChannel.job] };

export const queueChangeWebhooks: Listener<"onEntitlementsChanged"> = async (tx, changes) => {
  if (!changeChannel.isOn(tx)) return;

  const news = changes.filter((change) => !isFirstSeen(change));
  await changeChannel.queue(
    tx,
    news.map((change) => eventOf(change, tx.now())),
  );
};
