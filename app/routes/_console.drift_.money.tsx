import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { moneyHistory } from "#app/features/findings/money-history.server.ts";
import type { MoneySeries } from "#app/features/findings/money-history.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import { MoneyCard } from "#app/pages/drift/components/money-card.tsx";
import { moneyQuery } from "#app/pages/drift/page-query.ts";
import { whyUnchecked } from "#app/pages/drift/unchecked.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { FilterControl } from "#app/platform/ui/table/filter-control.tsx";
import { useTableUrl } from "#app/platform/ui/table/use-table-url.ts";
import { Tabs } from "#app/platform/ui/tabs.tsx";

export const meta: MetaFunction = () => pageTitle("Money");

export const loader = page("view", async ({ inspector, query }) => {
  const { days, currency: asked } = query(moneyQuery);
  const [history, { stakes }, overview] = await Promise.all([
    moneyHistory(inspector, days),
    summariseFindings(inspector),
    scanOverview(inspector),
  ]);

  const currencies = distinct(history.map((one) => one.currency));
  const currency = currencies.find((one) => one === asked) ?? currencies[0];
  const series = history.filter((one) => one.currency === currency);
  return { days, currency, currencies, series, stakes, unchecked: whyUnchecked(overview) };
});

const PERIODS = [7, 90, 365].map((days) => ({ value: String(days), label: `${days} days` }));

export default function MoneyPage(): ReactNode {
  const { days, currency, currencies, series, stakes, unchecked } = useLoaderData<typeof loader>();
  const { hrefWith } = useTableUrl();
  const nowIn = (one: MoneySeries): number =>
    stakes.find(({ type }) => type === one.type)?.[one.term][one.currency] ?? 0;

  return (
    <>
      <PageHeader
        title="Money"
        back={{ to: "/drift", label: "Drift" }}
        description="What drift has put at stake. Money counts as recovered once a payer who still pays has their access back, or a leak has stopped."
        actions={
          <>
            <FilterControl
              filter={{
                type: "select",
                name: "days",
                label: "Last",
                allLabel: "30 days",
                options: PERIODS,
              }}
            />
            <LinkButton
              to={`/drift/money/export?days=${days}`}
              size="sm"
              icon={Download}
              reloadDocument
            >
              Export CSV
            </LinkButton>
          </>
        }
      />
      {currencies.length > 1 && (
        <Tabs
          label="Currency"
          tabs={currencies.map((one) => ({
            to: hrefWith({ currency: one }),
            label: one.toUpperCase(),
            active: one === currency,
          }))}
        />
      )}
      {series.length === 0 && (
        <Card flush>
          <EmptyState
            kind={unchecked ? "unchecked" : "all-clear"}
            title={`No money was found at stake in the last ${days} days`}
            description={unchecked && `${unchecked}.`}
          />
        </Card>
      )}
      <div className="grid gap-5 xl:grid-cols-2">
        {series.map((one) => (
          <MoneyCard key={`${one.type} ${one.term}`} series={one} now={nowIn(one)} />
        ))}
      </div>
    </>
  );
}
