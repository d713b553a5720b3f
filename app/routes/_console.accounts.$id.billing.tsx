import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { billingOf } from "#app/pages/account/billing.ts";
import { CustomerSection } from "#app/pages/account/components/customer-section.tsx";
import { loadSubject } from "#app/pages/account/subject.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { JsonView } from "#app/platform/ui/json-view.tsx";

export const loader = page("view", async ({ inspector, params }) => {
  const { accountId, catalog, customers, version, moment } = orThrow(
    await loadSubject(inspector, params.id),
  );
  return {
    accountId,
    customers: customers.map((customer) => billingOf(catalog, customer, moment)),
    record: version,
  };
});

export default function Billing(): ReactNode {
  const { accountId, customers, record } = useLoaderData<typeof loader>();

  return (
    <>
      {customers.length === 0 && (
        <Card>
          <EmptyState
            title="No Stripe customer is linked"
            description="If they say that they have paid, search for the number or the e-mail address on their invoice or receipt, then choose Link customer here."
          />
        </Card>
      )}
      {customers.map((customer) => (
        <CustomerSection key={customer.id} {...{ accountId, customer }} />
      ))}
      <JsonView
        value={{
          stripe: customers.map(({ facts, purchases }) => ({ ...facts, purchases })),
          record,
        }}
      />
    </>
  );
}
