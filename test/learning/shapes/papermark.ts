import { PAPERMARK } from "#test/products/tables.ts";
import { paying } from "../kinds.ts";

const WORDS = { rooms: "datarooms", plus: "datarooms-plus", premium: "datarooms-premium" };

export default {
  name: "Papermark",
  bills: "teams",
  ids: "cuid",
  tables: `${PAPERMARK};
    alter table "Team" add "startsAt" timestamp(3), add "pausedAt" timestamp(3),
      add "cancelledAt" timestamp(3), add "enableExcelAdvancedMode" boolean not null default false,
      add "createdAt" timestamp(3) not null;
    alter table "User" add name text, add "emailVerified" timestamp(3);
    alter table "UserTeam" add status text not null default 'ACTIVE';
    create table "Domain" (
      id text primary key, slug text not null unique, "teamId" text not null references "Team",
      verified boolean not null default false)`,

  plans: {
    pro: {
      name: "Papermark Pro",
      prices: { month: 2900, year: 28800, old: { amount: 3900, active: false } },
    },
    business: { name: "Papermark Business", seats: true, prices: { month: 2633, year: 23600 } },
    rooms: { name: "Data Rooms", seats: true, prices: { month: 4967, year: 39600 } },
    plus: { name: "Data Rooms Plus", seats: true, prices: { month: 6980, year: 59760 } },
    premium: { name: "Data Rooms Premium", prices: { month: 69900 } },
  },
  storesCustomer: "from the webhook",
  checkout: ({ id }) => ({ clientReferenceId: id }),

  kinds: {
    "own trial": { count: 3, suffix: "+drtrial" },
    "paying, on its own trial": {
      count: 1,
      history: paying({ price: "pro.month" }),
      suffix: "+drtrial",
    },
    "on the old Stripe account": { isOld: true },
    "paused by a coupon": { count: 1, history: paying({ percentOff: 100 }), isPaused: true },
  },

  rows(account, { customer, sub, live }, { newId, random, inDays }) {
    const { id, name, slug, created, people, owner, suffix = "" } = account;
    const plan = WORDS[live?.plan] ?? live?.plan ?? "free";
    const old = account.isOld && {
      plan: "business+old",
      stripeId: `cus_${random.token(14)}`,
      subscriptionId: `sub_${random.token(24)}`,
      endsAt: inDays(random.between(5, 200)),
    };
    // Users were billed before teams were, and those columns have not been written since.
    const stale = sub?.created < inDays(-100) && {
      plan: "pro",
      stripeId: customer,
      subscriptionId: sub.id,
      endsAt: inDays(-70),
    };

    return {
      Team: {
        id,
        name,
        plan: plan + suffix,
        stripeId: customer,
        subscriptionId: live?.id,
        startsAt: live?.periodStart,
        endsAt: live?.periodEnd,
        cancelledAt: live?.canceledAt,
        pausedAt: account.isPaused ? inDays(-9) : null,
        limits: sub && {
          users: live?.quantity ?? 1,
          links: live ? null : 50,
          domains: live ? 5 : 0,
        },
        enableExcelAdvancedMode: random.chance(0.1),
        createdAt: created,
        ...old,
      },
      User: people.map((person) => ({
        ...person,
        emailVerified: random.chance(0.8) ? created : null,
        ...(person === owner && stale),
      })),
      UserTeam: people.map((person) => ({
        userId: person.id,
        teamId: id,
        role: person === owner ? "ADMIN" : "MEMBER",
      })),
      Domain: sub &&
        random.chance(0.6) && {
          id: newId(),
          slug: `docs.${slug}.example.com`,
          teamId: id,
          verified: random.chance(0.8),
        },
    };
  },

  answer: `
plans:
  free: {}
  pro: { stripe: $pro }
  business: { stripe: $business }
  datarooms: { stripe: $rooms }
  datarooms-plus: { stripe: $plus }
  datarooms-premium: { stripe: $premium }
product:
  past_due: keeps
  query: |
    select id as account_id, "stripeId" as stripe_customer_id, split_part(plan, '+', 1) as plan,
      case when plan like '%+old' then 'The old Stripe account' end as granted_by
    from "Team"`,
};
