// Postiz (gitroomhq/postiz-app). An organisation has access while it has a row in Subscription, which
// holds no Stripe id and no status, and is deleted when the subscription ends.

const CHANNELS = { STANDARD: 5, TEAM: 10, PRO: 30, ULTIMATE: 100 };

/** Stands for the ten random characters that Postiz puts on a subscription and in its row. */
const tokenOf = (uuid) => [...uuid].reverse().join("").slice(0, 10);

function subscriptionOf({ id, lifetime, byHand }, live, { random, inDays }) {
  if (live) {
    return {
      subscriptionTier: live.plan.toUpperCase(),
      identifier: tokenOf(id),
      cancelAt: live.cancelAt,
      period: live.interval === "year" ? "YEARLY" : "MONTHLY",
      createdAt: live.created,
    };
  }
  return (
    (lifetime ?? byHand) && {
      subscriptionTier: lifetime ?? byHand,
      identifier: random.token(lifetime ? 10 : 5),
      period: "MONTHLY",
      isLifetime: Boolean(lifetime),
      createdAt: inDays(-random.between(20, 200)),
    }
  );
}

export default {
  name: "Postiz",
  bills: "teams",
  ids: "uuid",
  tables: `
    create type "SubscriptionTier" as enum ('STANDARD', 'PRO', 'TEAM', 'ULTIMATE');
    create type "Period" as enum ('MONTHLY', 'YEARLY');
    create type "Role" as enum ('SUPERADMIN', 'ADMIN', 'USER');
    create table "Organization" (
      id text primary key, name text not null, description text, "paymentId" text,
      "createdAt" timestamp(3) not null, "allowTrial" boolean not null default false,
      "isTrailing" boolean not null default false);
    create table "User" (
      id text primary key, name text, email text not null, activated boolean not null default true);
    create table "UserOrganization" (
      id text primary key, "userId" text not null references "User",
      "organizationId" text not null references "Organization",
      disabled boolean not null default false, role "Role" not null default 'USER');
    create table "Subscription" (
      id text primary key, "organizationId" text not null unique references "Organization",
      "subscriptionTier" "SubscriptionTier" not null, identifier text, "cancelAt" timestamp(3),
      period "Period" not null, "totalChannels" integer not null,
      "isLifetime" boolean not null default false, "createdAt" timestamp(3) not null,
      "deletedAt" timestamp(3));
    create table "UsedCodes" (
      id text primary key, code text not null, "orgId" text not null references "Organization");
    create table "Integration" (
      id text primary key, "organizationId" text not null references "Organization",
      "providerIdentifier" text not null, disabled boolean not null default false,
      "refreshNeeded" boolean not null default false)`,
  words: [...Object.keys(CHANNELS), "MONTHLY", "YEARLY"],

  plans: {
    standard: { name: "STANDARD", prices: { month: 2900, year: 27800 } },
    team: { name: "TEAM", prices: { month: 3900, year: 37400 } },
    pro: { name: "PRO", prices: { month: 4900, year: 47000 } },
    ultimate: { name: "ULTIMATE", prices: { month: 9900, year: 95000 } },
  },
  trialDays: 7,
  storesCustomer: "before checkout",
  checkout: ({ id, owner }) => ({
    subscriptionMetadata: { service: "gitroom", userId: owner.id, uniqueId: tokenOf(id) },
  }),

  kinds: {
    "one lifetime code": { lifetime: "STANDARD" },
    "two lifetime codes": { count: 1, lifetime: "PRO" },
    "given a plan by an admin": { byHand: "ULTIMATE" },
  },

  rows(account, { customer, sub, live }, tools) {
    const { id, name, created, people, owner, lifetime, byHand } = account;
    const { newId, random } = tools;
    const subscription = subscriptionOf(account, live, tools);
    const tier = subscription?.subscriptionTier;
    const hasHadPlan = Boolean(sub || subscription);
    const hasTeam = Boolean(tier) && tier !== "STANDARD";
    // Nobody can be invited before there is a plan.
    const members = hasHadPlan ? people : [owner];
    // The handler sets `isTrailing` for any status but `active`, and a deletion leaves it as it was.
    const wasNotActive = live ? live.status !== "active" : sub?.invoices.at(-1).isPaid === false;

    return {
      Organization: {
        id,
        name,
        // An admin's grant puts a user's id where the customer's would be.
        paymentId: byHand ? owner.id : customer,
        createdAt: created,
        allowTrial: !hasHadPlan,
        isTrailing: !hasHadPlan || wasNotActive,
      },
      User: members,
      UserOrganization: members.map((person) => ({
        id: newId(),
        userId: person.id,
        organizationId: id,
        disabled: person !== owner && !hasTeam,
        role: person === owner ? "SUPERADMIN" : "USER",
      })),
      Subscription: subscription && {
        id: newId.cuid(),
        organizationId: id,
        totalChannels: CHANNELS[tier],
        ...subscription,
      },
      UsedCodes: Array.from({ length: { STANDARD: 1, PRO: 2 }[lifetime] ?? 0 }, () => ({
        id: newId(),
        code: random.token(12),
        orgId: id,
      })),
      Integration: Array.from({ length: hasHadPlan ? random.between(0, 3) : 0 }, () => ({
        id: newId.cuid(),
        organizationId: id,
        providerIdentifier: random.pick(["x", "linkedin", "youtube"]),
        disabled: !subscription,
        refreshNeeded: random.chance(0.1),
      })),
    };
  },

  answer: `
plans:
  free: {}
  standard: { stripe: $standard }
  team: { stripe: $team }
  pro: { stripe: $pro }
  ultimate: { stripe: $ultimate }
product:
  past_due: keeps
  query: |
    select org.id as account_id, substring("paymentId" from '^cus_.*') as stripe_customer_id,
      coalesce("subscriptionTier"::text, 'free') as plan,
      "isLifetime" or "paymentId" !~ '^cus_' as granted_by
    from "Organization" as org
    left join "Subscription" on "organizationId" = org.id and "deletedAt" is null`,
};
