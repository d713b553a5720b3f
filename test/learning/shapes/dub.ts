// Dub (dubinc/dub, commit 1de955f782). Its Prisma schema makes no foreign keys.
import { paying } from "../kinds.ts";

const LINKS = { free: 25, pro: 1000, business: 10_000, advanced: 50_000, enterprise: 250_000 };

const paysPartners = (story) => {
  paying({ price: "business.month" })(story);
  story.invoice(7, { amount: 84_000, description: "Partner payouts" });
};

export default {
  name: "Dub",
  dialect: "mysql",
  bills: "teams",
  ids: "cuid",
  tables: `
    create table Project (
      id varchar(191) primary key, name varchar(191) not null, slug varchar(191) not null unique,
      plan varchar(191) not null default 'free', planTier int not null default 1,
      stripeId varchar(191) unique, stripeConnectId varchar(191) unique, trialEndsAt datetime(3),
      paymentFailedAt datetime(3), billingCycleStart int not null, linksUsage int not null,
      linksLimit int not null, conversionEnabled boolean not null, createdAt datetime(3) not null);
    create table User (id varchar(191) primary key, name varchar(191), email varchar(191) unique);
    create table ProjectUsers (
      id varchar(191) primary key, role enum('owner', 'member') not null,
      userId varchar(191) not null, projectId varchar(191) not null, unique (userId, projectId));
    create table Invoice (
      id varchar(191) primary key, workspaceId varchar(191) not null,
      type enum('partnerPayout', 'domainRenewal') not null,
      status enum('processing', 'completed', 'failed') not null, total int not null);
    create table Customer (
      id varchar(191) primary key, projectId varchar(191) not null, email varchar(191),
      stripeCustomerId varchar(191) unique)`,

  plans: {
    pro: {
      name: "Dub Pro",
      prices: { month: 3000, year: 30000, old: { amount: 900, active: false } },
    },
    business: { name: "Dub Business", prices: { month: 9000, year: 90000 } },
    advanced: { name: "Dub Advanced", prices: { month: 30000, year: 300000 } },
  },
  trialDays: 14,
  storesCustomer: "from the webhook",
  checkout: ({ id, owner }) => ({
    clientReferenceId: id,
    sessionMetadata: { dubCustomerId: owner.id },
  }),

  kinds: {
    "enterprise by contract": { plan: "enterprise" },
    "paying, with payouts": { count: 3, history: paysPartners },
  },

  rows(account, { customer, live, payments }, { newId, random }) {
    const { id, name, slug, created, people, owner } = account;
    const plan = account.plan ?? live?.plan ?? "free";
    const tracksSales = LINKS[plan] > LINKS.pro && random.chance(0.6);

    return {
      Project: {
        id,
        name,
        slug,
        plan,
        stripeId: customer,
        stripeConnectId: tracksSales ? `acct_${random.token(16)}` : null,
        trialEndsAt: live?.status === "trialing" ? live.trialEnd : null,
        paymentFailedAt: live?.status === "past_due" ? live.periodStart : null,
        billingCycleStart: (live?.created ?? created).getUTCDate(),
        linksUsage: random.between(0, LINKS[plan]),
        linksLimit: LINKS[plan],
        conversionEnabled: tracksSales,
        createdAt: created,
      },
      User: people,
      ProjectUsers: people.map((person) => ({
        id: newId(),
        role: person === owner ? "owner" : "member",
        userId: person.id,
        projectId: id,
      })),
      Invoice: payments.map(({ amount }) => ({
        id: `inv_${newId()}`,
        workspaceId: id,
        type: "partnerPayout",
        status: "completed",
        total: amount,
      })),
      // The workspace's own customers, in its own Stripe account.
      Customer: Array.from({ length: tracksSales ? 8 : 0 }, (_, index) => ({
        id: `cus_${newId()}`,
        projectId: id,
        email: `buyer${index}@${slug}.example.org`,
        stripeCustomerId: `cus_${random.token(14)}`,
      })),
    };
  },

  answer: `
plans:
  free: {}
  pro: { stripe: $pro }
  business: { stripe: $business }
  advanced: { stripe: $advanced }
product:
  past_due: keeps
  query: select id as account_id, stripeId as stripe_customer_id, plan from Project`,
};
