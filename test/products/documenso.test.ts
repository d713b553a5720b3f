// The billing tables and rules of Documenso (documenso/documenso, commit 75330166c).
import { expect } from "vitest";
import { proveOn } from "./harness.ts";
import { cancelled, customerOnly, leaving, longOverdue, onTrial, paying } from "./histories.ts";
import { DOCUMENSO } from "./tables.ts";

const config = `
features:
  unlimited_documents: {}
  embedding: {}
plans:
  free: {}
  individual: { stripe: prod_individual, features: unlimited_documents }
  earlyAdopter: { stripe: prod_early, features: unlimited_documents }
  team: { stripe: prod_teams, features: unlimited_documents }
  platform: { stripe: prod_platform, features: [unlimited_documents, embedding] }
product:
  past_due: keeps
  query: |
    select org.id as account_id, org.name, org."customerId" as stripe_customer_id,
      sub."planId" as stripe_subscription_id, claim."originalSubscriptionClaimId" as plan,
      sub.status, sub.status is distinct from 'INACTIVE' as has_access,
      sub."periodEnd" as period_end,
      case when sub.id is null and claim."originalSubscriptionClaimId" <> 'free'
        then 'Claim set by an admin' end as granted_by
    from "Organisation" as org
    join "OrganisationClaim" as claim on claim.id = org."organisationClaimId"
    left join "Subscription" as sub on sub."organisationId" = org.id
  write:
    mode: follow
    sql: |
      with subscription as (
        insert into "Subscription"
          ("organisationId", "planId", "customerId", "priceId", "periodEnd", status)
        select :account_id, :stripe_subscription_id::text, :stripe_customer_id,
          coalesce(:price_id, ''), :period_end::timestamp,
          case when not :has_access::boolean then 'INACTIVE'
            when upper(:status) = 'PAST_DUE' then 'PAST_DUE'
            else 'ACTIVE' end::"SubscriptionStatus"
        where :stripe_subscription_id::text is not null
        on conflict ("organisationId") do update set "planId" = excluded."planId",
          "periodEnd" = excluded."periodEnd", status = excluded.status)
      update "OrganisationClaim" set "originalSubscriptionClaimId" = :plan
      where id = (select "organisationClaimId" from "Organisation" where id = :account_id)`;

const rule = `
select org.id, case when status = 'INACTIVE' then 'free' else "originalSubscriptionClaimId" end
from "Organisation" as org
join "OrganisationClaim" as claim on claim.id = "organisationClaimId"
left join "Subscription" on "organisationId" = org.id`;

proveOn("Documenso", {
  tables: DOCUMENSO,
  config,
  rule,
  prices: {
    prod_individual: ["price_individual"],
    prod_early: ["price_early_yearly"],
    prod_teams: ["price_per_seat"],
    prod_platform: ["price_platform"],
  },
  unlock: "platform",

  rows: ({ id, claim = "free", status }, bought) => ({
    OrganisationClaim: {
      id: `claim_${id}`,
      originalSubscriptionClaimId: claim,
      memberCount: bought.quantity ?? 1,
      flags: { unlimitedDocuments: claim !== "free" },
    },
    Organisation: { id, name: id, customerId: bought.customer, organisationClaimId: `claim_${id}` },
    Subscription: status && {
      organisationId: id,
      status,
      planId: bought.subscription,
      priceId: bought.price,
      periodEnd: bought.periodEnd,
      customerId: bought.customer,
    },
  }),

  accounts: {
    free: { stripe: customerOnly() },
    "early-adopter": {
      stripe: paying("price_early_yearly"),
      claim: "earlyAdopter",
      status: "ACTIVE",
    },
    seats: {
      stripe: paying({ price: "price_per_seat", quantity: 8 }),
      claim: "team",
      status: "ACTIVE",
    },
    trial: { stripe: onTrial("price_individual"), claim: "individual", status: "ACTIVE" },
    leaving: { stripe: leaving("price_individual"), claim: "individual", status: "ACTIVE" },
    overdue: { stripe: longOverdue("price_per_seat"), claim: "team", status: "PAST_DUE" },
    cancelled: { stripe: cancelled("price_per_seat"), claim: "team", status: "INACTIVE" },
    comped: { claim: "team" },
    "enterprise-by-contract": { claim: "enterprise", staysAsItIs: true },
    locked: { stripe: paying("price_individual"), fault: "paid_but_locked", due: "individual" },
    leak: {
      stripe: cancelled("price_per_seat"),
      claim: "team",
      status: "ACTIVE",
      fault: "access_without_payment",
      due: "free",
    },
  },
  warnings: [{ severity: "warning", problem: expect.stringContaining('"enterprise"') }],
});
