import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { AttemptHistory } from "#app/features/webhooks/components/attempt-history.tsx";
import { EventBadges } from "#app/features/webhooks/components/event-columns.tsx";
import { EventFacts, EventPayload } from "#app/features/webhooks/components/event-facts.tsx";
import { eventInWords } from "#app/features/webhooks/event-words.ts";
import { FAILURE_ADVICE } from "#app/features/webhooks/failure-advice.ts";
import { findEvent } from "#app/features/webhooks/history.server.ts";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { ReplaySince } from "#app/features/webhooks/replay/components/bulk-replay-dialog.tsx";
import { ProductDeliveries } from "#app/features/webhooks/replay/components/product-deliveries.tsx";
import { ReplayDialog } from "#app/features/webhooks/replay/components/replay-dialog.tsx";
import { SendDialog } from "#app/features/webhooks/replay/components/send-dialog.tsx";
import { replayEvent } from "#app/features/webhooks/replay/one-event.server.ts";
import { whyNoHandler } from "#app/features/webhooks/replay/prepare.server.ts";
import { changedIn, describeRow } from "#app/features/webhooks/replay/replay.ts";
import { withReach } from "#app/features/webhooks/replay/rows.server.ts";
import { deliveriesOf, replayToProduct } from "#app/features/webhooks/replay/to-product.server.ts";
import { intent, intents, orThrow, page, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = ({ params }) => pageTitle(params.id ?? "Event");

export const loader = page("view", async ({ inspector, params: { id = "" } }) => ({
  event: orThrow(await findEvent(inspector, id)),
  deliveries: await deliveriesOf(inspector, id),
  noHandler: whyNoHandler(inspector),
}));

const noFields = z.object({});

export const action = intents({
  preview: intent("replay", noFields, async ({ inspector, actor, params: { id = "" } }) =>
    withReach(inspector, await replayEvent(inspector, actor, id, { dryRun: true })),
  ),
  replay: intent(
    "replay",
    noFields,
    async ({ inspector, actor, params: { id = "" } }) => {
      const replayed = await replayEvent(inspector, actor, id, { repair: true });
      const { outcome, reason } = orThrow(replayed);
      return outcome === "failed" ? refuse("unavailable", `It failed again. ${reason}`) : replayed;
    },
    (result) =>
      [
        `Replayed. Access ${changedIn(result).length > 0 ? "has changed" : "is as it was"}.`,
        ...(result.rows ?? []).map(describeRow),
      ].join(" "),
  ),
  previewSend: intent("replay", noFields, ({ inspector, actor, params: { id = "" } }) =>
    replayToProduct(inspector, actor, id, { dryRun: true }),
  ),
  send: intent(
    "replay",
    z.object({ confirm: z.stringbool().optional() }),
    async ({ inspector, actor, input, params: { id = "" } }) => {
      orThrow(await replayToProduct(inspector, actor, id, input));
      return redirectTo(eventPath(id));
    },
  ),
});

export default function EventPage(): ReactNode {
  const { event, deliveries, noHandler } = useLoaderData<typeof loader>();
  useLiveRefresh({ enabled: event.status === "pending" || event.status === "failed" });

  return (
    <>
      <PageHeader
        back={{ to: "/events", label: "Webhooks" }}
        title={eventInWords(event.type)}
        badges={<EventBadges event={event} />}
        description={[event.reason, event.failure && FAILURE_ADVICE[event.failure]]
          .join(" ")
          .trim()}
        actions={
          <>
            {event.status === "failed" && <ReplaySince eventId={event.id} />}
            <SendDialog eventId={event.id} unavailable={noHandler} />
            <ReplayDialog />
          </>
        }
      />
      <ProductDeliveries rows={deliveries} account={event.account} />
      <EventFacts event={event} />
      <Card flush title="Attempts">
        <AttemptHistory history={event.history} />
      </Card>
      <EventPayload payload={event.payload} />
    </>
  );
}
