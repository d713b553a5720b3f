import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { announce } from "#app/features/reach/notice.ts";
import { forecastBy, resultNotices } from "#app/features/reach/notices.server.ts";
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
import { replayAllTheWay, replayEvent } from "#app/features/webhooks/replay/one-event.server.ts";
import { whyNoHandler } from "#app/features/webhooks/replay/prepare.server.ts";
import { changedIn } from "#app/features/webhooks/replay/replay.ts";
import { deliveriesOf, replayToProduct } from "#app/features/webhooks/replay/to-product.server.ts";
import {
  accepted,
  announced,
  intent,
  intents,
  orThrow,
  page,
  redirectTo,
} from "#app/pages/route-kit/route.server.ts";
import { refuse, succeed } from "#app/platform/lib/outcome.ts";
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
  preview: intent("replay", noFields, ({ inspector, actor, params: { id = "" } }) =>
    replayEvent(inspector, actor, id, { dryRun: true, forecast: forecastBy(inspector) }),
  ),
  replay: intent(
    "replay",
    z.object({ accepted }),
    async ({ inspector, actor, input, params: { id = "" } }) => {
      const result = orThrow(await replayAllTheWay(inspector, actor, id, input.accepted));
      const {
        outcome,
        reason,
        accounts: [first],
        rows = [],
      } = result;
      if (outcome === "failed") return refuse("unavailable", `It failed again. ${reason}`);

      const lead = `Replayed. Our record ${changedIn(result).length > 0 ? "was updated" : "was already right"}.`;
      return succeed(
        announce(lead, first ? await resultNotices(inspector, first.account, rows) : []),
      );
    },
    announced,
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
