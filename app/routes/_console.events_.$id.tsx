import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { intent, intents, orThrow, page, redirectTo } from "#app/console/route.server.ts";
import { ReplaySince } from "#app/replay/components/bulk-replay-dialog.tsx";
import { ProductDeliveries } from "#app/replay/components/product-deliveries.tsx";
import { ReplayDialog } from "#app/replay/components/replay-dialog.tsx";
import { SendDialog } from "#app/replay/components/send-dialog.tsx";
import { replayEvent } from "#app/replay/one-event.server.ts";
import { changedIn } from "#app/replay/replay.ts";
import { deliveriesOf, replayToProduct, whyNoHandler } from "#app/replay/to-product.server.ts";
import { Card } from "#app/ui/card.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { useLiveRefresh } from "#app/ui/use-live-refresh.ts";
import { refuse } from "#app/values/outcome.ts";
import { AttemptHistory } from "#app/webhooks/components/attempt-history.tsx";
import { EventBadges } from "#app/webhooks/components/event-columns.tsx";
import { EventFacts, EventPayload } from "#app/webhooks/components/event-facts.tsx";
import { eventInWords } from "#app/webhooks/event-words.ts";
import { FAILURE_ADVICE } from "#app/webhooks/failure-advice.ts";
import { findEvent } from "#app/webhooks/history.server.ts";
import { eventPath } from "#app/webhooks/paths.ts";

export const meta: MetaFunction = ({ params }) => pageTitle(params.id ?? "Event");

export const loader = page("view", async ({ inspector, params: { id = "" } }) => ({
  event: orThrow(await findEvent(inspector, id)),
  deliveries: await deliveriesOf(inspector, id),
  noHandler: whyNoHandler(inspector),
}));

const noFields = z.object({});

export const action = intents({
  preview: intent("replay", noFields, ({ inspector, actor, params: { id = "" } }) =>
    replayEvent(inspector, actor, id, { dryRun: true }),
  ),
  replay: intent(
    "replay",
    noFields,
    async ({ inspector, actor, params: { id = "" } }) => {
      const replayed = await replayEvent(inspector, actor, id);
      const { outcome, reason } = orThrow(replayed);
      return outcome === "failed" ? refuse("unavailable", `It failed again. ${reason}`) : replayed;
    },
    (result) =>
      `Replayed. Access ${changedIn(result).length > 0 ? "has changed" : "is as it was"}.`,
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
