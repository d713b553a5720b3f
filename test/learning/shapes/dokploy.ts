// Dokploy (Dokploy/dokploy). It stores no plan and no status, only how many servers a user may have.
// That is 0 as soon as a payment fails.
import { paying } from "../kinds.ts";

const STARTUP_SERVERS = 3;

const serversOf = ({ items }) =>
  items.reduce(
    (sum, { plan, quantity }) => sum + (plan === "startup" ? STARTUP_SERVERS : quantity),
    0,
  );

/** A trial is started through the API, and so names its user elsewhere than a checkout does. */
const trial = (count, days, afterwards) => ({
  count,
  checkout: ({ id }) => ({ subscriptionMetadata: { source: "onboarding_trial", adminId: id } }),
  history(story) {
    story.subscribe(days, { items: [{ price: "hobby.month", quantity: 1 }], trialDays: 7 });
    afterwards?.(story);
  },
});

/** Startup's servers beyond the third are sold at Hobby's price. */
function itemsOf({ price }, random) {
  if (!price.startsWith("startup")) return [{ price, quantity: random.pick([1, 1, 1, 2, 4]) }];

  const more = { price: price.replace("startup", "hobby"), quantity: random.between(1, 3) };
  return [{ price, quantity: 1 }, ...(random.chance(0.3) ? [more] : [])];
}

export default {
  name: "Dokploy",
  bills: "users",
  ids: "nanoid",
  tables: `
    create table "user" (
      id text primary key, name text not null default '', email text not null unique,
      "isRegistered" boolean not null default false, "expirationDate" text not null,
      created_at timestamp, email_verified boolean not null, two_factor_enabled boolean,
      banned boolean, role text not null default 'user',
      "enablePaidFeatures" boolean not null default false,
      "allowImpersonation" boolean not null default false,
      "stripeCustomerId" text, "stripeSubscriptionId" text,
      "serversQuantity" integer not null default 0,
      "sendInvoiceNotifications" boolean not null default false,
      "isEnterpriseCloud" boolean not null default false);
    create table organization (
      id text primary key, name text not null, owner_id text not null references "user");
    create table member (
      id text primary key, organization_id text not null references organization,
      user_id text not null references "user", role text not null);
    create type "serverStatus" as enum ('active', 'inactive');
    create table server (
      "serverId" text primary key, name text not null,
      "organizationId" text not null references organization,
      "serverStatus" "serverStatus" not null default 'active')`,
  words: ["active", "inactive", "owner", "member", "onboarding_trial"],

  plans: {
    hobby: { name: "Hobby", prices: { month: 450, year: 4320 } },
    startup: { name: "Startup", prices: { month: 1500, year: 14400 } },
  },
  extras: {
    legacyMonthly: { name: "Dokploy Cloud Monthly", prices: { month: 450 } },
    legacyAnnual: { name: "Dokploy Cloud Annual", prices: { year: 4590 } },
  },
  items: itemsOf,
  storesCustomer: "from the webhook",
  checkout: ({ id }) => ({ sessionMetadata: { adminId: id } }),

  kinds: {
    free: { count: 14 },
    paying: { count: 15 },
    "on trial": trial(3, 3),
    "let the trial end": trial(3, 30, (story) => story.endWithPeriod()),
    "paying after a trial": trial(3, 50, (story) => story.renewUntil(0)),
    "changed plan": {
      history(story) {
        story.subscribe(50, { items: [{ price: "hobby.month", quantity: 1 }] });
        story.changePlan(40, "startup.month");
        story.renewUntil(0);
      },
    },
    "legacy, monthly": { count: 3, history: paying({ price: "legacyMonthly.month" }) },
    "legacy, annual": { count: 1, history: paying({ price: "legacyAnnual.year" }) },
    enterprise: { enterpriseServers: 20 },
  },

  rows({ id, name, email, slug, created, enterpriseServers }, { customer, sub, live }, tools) {
    const { newId, random } = tools;
    const isOpen = ["active", "trialing"].includes(live?.status);
    const allowed = enterpriseServers ?? (isOpen ? serversOf(live) : 0);
    const hasServer = Boolean(sub || enterpriseServers) && random.chance(0.85);
    const organization = newId();

    const user = (person) => ({
      ...person,
      isRegistered: true,
      expirationDate: created.toISOString(),
      created_at: created,
      email_verified: random.chance(0.9),
      two_factor_enabled: random.chance(0.2),
      allowImpersonation: random.chance(0.1),
    });
    const invited = hasServer &&
      random.chance(0.2) && { id: newId(), name: "Sam Larch", email: `sam@${slug}.example.com` };

    return {
      user: [
        {
          ...user({ id, name, email }),
          stripeCustomerId: customer,
          stripeSubscriptionId: live?.id,
          serversQuantity: allowed,
          sendInvoiceNotifications: Boolean(sub) && random.chance(0.3),
          isEnterpriseCloud: Boolean(enterpriseServers),
        },
        invited && user(invited),
      ],
      organization: { id: organization, name: "My Organization", owner_id: id },
      member: [
        { user_id: id, role: "owner" },
        invited && { user_id: invited.id, role: "member" },
      ].map((member) => member && { id: newId(), organization_id: organization, ...member }),
      server: hasServer && {
        serverId: newId(),
        name: "Production",
        organizationId: organization,
        serverStatus: allowed > 0 ? "active" : "inactive",
      },
    };
  },

  answer: `
plans:
  hobby: { stripe: [$hobby, $legacyMonthly, $legacyAnnual] }
  startup: { stripe: $startup }
accounts: { metadata_key: adminId }
product:
  past_due: locks
  query: |
    select id as account_id, "stripeCustomerId" as stripe_customer_id,
      "stripeSubscriptionId" as stripe_subscription_id, "serversQuantity" > 0 as has_access,
      "isEnterpriseCloud" as granted_by
    from "user"`,
};
