import { DOCUMENSO } from "#test/products/tables.ts";

const STATUSES = { active: "ACTIVE", trialing: "ACTIVE", past_due: "PAST_DUE" };
const CLAIMS = ["free", "individual", "team", "earlyAdopter", "platform", "enterprise"];

const plan = (claimId, name, prices, seats) => ({ name, prices, seats, metadata: { claimId } });
const flagsOf = (claim) => ({
  unlimitedDocuments: claim !== "free",
  embedSigning: ["platform", "enterprise"].includes(claim),
});

export default {
  name: "Documenso",
  bills: "teams",
  ids: "nanoid",
  tables: `${DOCUMENSO};
    create table "User" (
      id serial primary key, name text, email text not null unique,
      disabled boolean not null default false);
    create type "OrganisationType" as enum ('PERSONAL', 'ORGANISATION');
    alter table "Organisation" add type "OrganisationType" not null, add url text not null unique,
      add "ownerUserId" integer not null references "User", add "createdAt" timestamp(3) not null;
    alter table "Subscription" add "cancelAtPeriodEnd" boolean not null default false;
    create table "OrganisationMember" (
      id text primary key, "userId" integer not null references "User",
      "organisationId" text not null references "Organisation");
    create table "SubscriptionClaim" (
      id text primary key, name text not null, locked boolean not null, flags jsonb not null)`,
  words: [...CLAIMS, "ACTIVE", "PAST_DUE", "INACTIVE"],

  plans: {
    individual: plan("individual", "Individual", { month: 3000, year: 30000 }),
    team: plan("team", "Teams", { month: 1000, year: 9600 }, true),
    earlyAdopter: plan("earlyAdopter", "Early Adopters Plan", {
      month: { amount: 3000, active: false },
    }),
    platform: plan("platform", "Platform", { month: 30000, year: 300000 }),
  },
  trialDays: 14,
  storesCustomer: "before checkout",

  kinds: {
    "claim set by an admin": { claim: "team" },
    "enterprise by contract": { claim: "enterprise" },
  },

  fixedRows: () => ({
    SubscriptionClaim: CLAIMS.map((id) => ({ id, name: id, locked: true, flags: flagsOf(id) })),
  }),

  rows(account, { customer, sub }, { newId }) {
    const { id, name, slug, created } = account;
    // The claim stays when the subscription ends: its status is what locks.
    const claim = account.claim ?? sub?.plan ?? "free";
    const claimId = `org_claim_${newId()}`;
    const users = account.people.map((person) => ({ ...person, id: newId.serial("users") }));

    return {
      User: users,
      OrganisationClaim: {
        id: claimId,
        originalSubscriptionClaimId: claim,
        memberCount: sub?.quantity ?? 1,
        flags: flagsOf(claim),
      },
      Organisation: {
        id,
        name,
        url: slug,
        type: users.length > 1 ? "ORGANISATION" : "PERSONAL",
        customerId: customer,
        organisationClaimId: claimId,
        ownerUserId: users[0].id,
        createdAt: created,
      },
      OrganisationMember: users.map((user) => ({
        id: `member_${newId()}`,
        userId: user.id,
        organisationId: id,
      })),
      Subscription: sub && {
        organisationId: id,
        status: STATUSES[sub.status] ?? "INACTIVE",
        planId: sub.id,
        priceId: sub.price,
        periodEnd: sub.periodEnd,
        customerId: customer,
        cancelAtPeriodEnd: Boolean(sub.cancelAt),
      },
    };
  },

  answer: `
plans:
  free: {}
  individual: { stripe: $individual }
  earlyAdopter: { stripe: $earlyAdopter }
  team: { stripe: $team }
  platform: { stripe: $platform }
product:
  past_due: keeps
  query: |
    select org.id as account_id, org."customerId" as stripe_customer_id,
      "originalSubscriptionClaimId" as plan, status is distinct from 'INACTIVE' as has_access
    from "Organisation" as org
    join "OrganisationClaim" as claim on claim.id = "organisationClaimId"
    left join "Subscription" on "organisationId" = org.id`,
};
