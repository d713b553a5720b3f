import type { ReactNode } from "react";
import { EVENT_WORDING } from "#app/features/webhooks/components/event-status.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { LineChart, StackedBarChart } from "#app/platform/ui/charts.tsx";
import type { Home } from "../home.server.ts";

const OUTCOMES = (["processed", "ignored", "pending", "failed"] as const).map((key) => ({
  key,
  ...EVENT_WORDING[key],
}));

export function TrendCharts(home: Pick<Home, "events" | "denials" | "drift" | "scans">): ReactNode {
  const { events, denials, drift, scans } = home;
  const hasEvents = events.days.some((day) => OUTCOMES.some(({ key }) => day[key] > 0));
  const hasChecks = denials.some((bar) => bar.allows + bar.denials > 0);
  const hasLooked = scans.finished !== null || drift.some(({ open }) => open > 0);

  return (
    <div className="grid gap-5 xl:grid-cols-3">
      <Card title="Webhooks">
        <StackedBarChart
          label="Webhook outcomes by day"
          data={hasEvents ? events.days : []}
          x="day"
          series={OUTCOMES}
          empty="No event has arrived lately."
        />
      </Card>
      <Card title="Denials">
        <StackedBarChart
          label="Denied checks by day"
          data={hasChecks ? denials : []}
          x="at"
          series={[{ key: "denials", label: "Denied checks", tone: "warning" }]}
          empty="The product has asked nothing lately."
        />
      </Card>
      <Card title="Open drift">
        <LineChart
          label="Unresolved findings by day"
          data={hasLooked ? drift : []}
          x="day"
          series={[{ key: "open", label: "Unresolved findings", tone: "accent" }]}
          empty="Nothing has been checked yet."
        />
      </Card>
    </div>
  );
}
