import { INBOX_ZERO } from "#test/products/tables.ts";
import { cancelled } from "../kinds.ts";

const TIERS = { starter: "BUSINESS", plus: "PLUS", professional: "BUSINESS_PLUS" };
const tierOf = ({ plan, interval }) =>
  `${TIERS[plan]}_${interval === "year" ? "ANNUALLY" : "MONTHLY"}`;

const lemonSqueezy = (tier, days) => (inDays) => ({ tier, lemonSqueezyRenewsAt: inDays(days) });
const appStore = (inDays) => ({
  tier: "BUSINESS_MONTHLY",
  appleSubscriptionStatus: "ACTIVE",
  appleExpiresAt: inDays(18),
});

export default {
  name: "Inbox Zero",
  bills: "teams",
  ids: "cuid",
  tables: `${INBOX_ZERO};
    alter table "Premium" add "createdAt" timestamp(3) not null, add "stripeSubscriptionItemId" text,
      add "stripeCancelAtPeriodEnd" boolean, add "stripeTrialEnd" timestamp(3),
      add "stripeCanceledAt" timestamp(3), add "stripeEndedAt" timestamp(3),
      add "unsubscribeCredits" integer;
    alter table "User" add name text, add "completedOnboardingAt" timestamp(3);
    create table "Payment" (
      id text primary key, "premiumId" text references "Premium", "createdAt" timestamp(3) not null,
      "processorType" text not null, "processorId" text unique, "processorSubscriptionId" text,
      "processorCustomerId" text, amount integer not null, status text not null,
      refunded boolean not null default false)`,

  plans: {
    starter: {
      name: "Starter",
      seats: true,
      prices: { month: 2000, year: 21600, old: { amount: 1200, active: false } },
    },
    plus: { name: "Plus", seats: true, prices: { month: 3500, year: 33600 } },
    professional: { name: "Professional", seats: true, prices: { month: 5000, year: 50400 } },
  },
  trialDays: 7,
  storesCustomer: "before checkout",
  checkout: ({ owner }) => ({ metadata: { userId: owner.id } }),
  alsoKnownAs: ({ owner }) => [owner.id],

  kinds: {
    free: { count: 12 },
    lifetime: { own: lemonSqueezy("LIFETIME", 3650) },
    "on Lemon Squeezy": { own: lemonSqueezy("BUSINESS_ANNUALLY", 120) },
    "left Lemon Squeezy": { own: lemonSqueezy("BUSINESS_MONTHLY", -50) },
    "on the App Store": { own: appStore },
    "moved to the App Store": { count: 1, history: cancelled, own: appStore },
    "granted by an admin": {
      own: (inDays) => ({ adminGrantTier: "PLUS_MONTHLY", adminGrantExpiresAt: inDays(60) }),
    },
  },

  rows({ id, created, people, own }, { customer, sub, subs }, { newId, random, inDays }) {
    // A free user gets a row only once they open Checkout or spend a credit.
    const hasRow = customer || own || random.chance(0.5);

    return {
      Premium: hasRow && {
        id,
        createdAt: created,
        stripeCustomerId: customer,
        unsubscribeCredits: random.between(0, 5),
        ...(sub && {
          tier: tierOf(sub),
          emailAccountsAccess: sub.quantity,
          stripeSubscriptionId: sub.id,
          stripeSubscriptionItemId: sub.items[0].id,
          stripePriceId: sub.price,
          stripeProductId: sub.product,
          stripeSubscriptionStatus: sub.status,
          stripeRenewsAt: sub.periodEnd,
          stripeCancelAtPeriodEnd: Boolean(sub.cancelAt),
          stripeTrialEnd: sub.trialEnd,
          stripeCanceledAt: sub.canceledAt,
          stripeEndedAt: sub.endedAt,
        }),
        ...own?.(inDays),
      },
      User: people.slice(0, sub?.quantity ?? 1).map((person) => ({
        ...person,
        premiumId: hasRow ? id : null,
        completedOnboardingAt: random.chance(0.7) ? created : null,
      })),
      Payment: subs.flatMap((one) =>
        one.invoices.map((invoice) => ({
          id: newId(),
          premiumId: id,
          createdAt: invoice.created,
          processorType: "STRIPE",
          processorId: invoice.id,
          processorSubscriptionId: one.id,
          processorCustomerId: customer,
          amount: invoice.amount,
          status: invoice.isPaid ? "paid" : "open",
        })),
      ),
    };
  },

  answer: `
plans:
  starter: { stripe: $starter }
  plus: { stripe: $plus }
  professional: { stripe: $professional }
product:
  past_due: locks
  query: |
    select id as account_id, "stripeCustomerId" as stripe_customer_id, "stripePriceId" as plan,
      "stripeSubscriptionStatus" as status,
      greatest("adminGrantExpiresAt", "appleExpiresAt", "lemonSqueezyRenewsAt") > now() as granted_by
    from "Premium"`,
};
