// Cap (CapSoftware/Cap, commit 0ce9e6751). Its schema makes no foreign keys.
import { cancelled, paying } from "../kinds.ts";

const PAYS_FOR_OTHERS = "paying for a team";

function signsBaa(story) {
  paying({ price: "pro.month" })(story);
  story.subscribe(9, { price: "baa.month" });
}

export default {
  name: "Cap",
  dialect: "mysql",
  bills: "users",
  ids: "nanoid",
  tables: `
    create table users (
      id varchar(15) primary key, name varchar(255), email varchar(255) not null unique,
      stripeCustomerId varchar(255), stripeSubscriptionId varchar(255),
      thirdPartyStripeSubscriptionId varchar(255), stripeSubscriptionStatus varchar(255),
      stripeSubscriptionPriceId varchar(255), inviteQuota int not null default 1, preferences json,
      activeOrganizationId varchar(15), created_at timestamp not null);
    create table organizations (
      id varchar(15) primary key, name varchar(255) not null, ownerId varchar(15) not null);
    create table organization_members (
      id varchar(15) primary key, userId varchar(15) not null, organizationId varchar(15) not null,
      role varchar(255) not null, hasProSeat boolean not null default false);
    create table signed_baas (
      id varchar(15) primary key, organizationId varchar(15) not null, userId varchar(15) not null,
      status varchar(32) not null, stripeSubscriptionId varchar(255));
    create table developer_credit_transactions (
      id varchar(15) primary key, ownerId varchar(15) not null, type varchar(16) not null,
      amountMicroCredits bigint not null, referenceId varchar(255))`,

  plans: { pro: { name: "Cap Pro", prices: { month: 1200, year: 9800 } } },
  extras: {
    baa: { name: "Signed BAA", prices: { month: 9900 } },
    credits: { name: "Developer credits", prices: { once: 2500 } },
  },
  trialDays: 7,
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ metadata: { userId: id } }),

  kinds: {
    paying: { count: 16 },
    "changed plan": { count: 0 },
    [PAYS_FOR_OTHERS]: { count: 3, history: paying({ quantity: 4 }) },
    "on another's seat": { count: 5, hasSeat: true },
    "on another's seat, after cancelling": { count: 1, history: cancelled, hasSeat: true },
    "paying, with a BAA": { history: signsBaa },
    "bought credits": { history: (story) => story.buyOnce(8, "credits.once") },
  },

  rows({ id, name, email, created, kind, hasSeat }, { customer, subs, payments }, tools) {
    const { newId, random, accounts } = tools;
    const sub = subs.findLast(({ plan }) => plan === "pro");
    const baa = subs.find(({ plan }) => plan === "baa");
    const host = hasSeat && random.pick(accounts.filter((one) => one.kind === PAYS_FOR_OTHERS));
    const organizationOf = (user) => [...user].reverse().join("");
    const organizationId = organizationOf(id);

    return {
      users: {
        id,
        name,
        email,
        stripeCustomerId: customer,
        stripeSubscriptionId: sub?.id,
        stripeSubscriptionStatus: sub?.status,
        thirdPartyStripeSubscriptionId: host ? host.heard.sub.id : null,
        inviteQuota: sub && !sub.endedAt ? sub.quantity : 1,
        preferences: { notifications: { pauseViews: random.chance(0.3) } },
        activeOrganizationId: host ? organizationOf(host.id) : organizationId,
        created_at: created,
      },
      organizations: { id: organizationId, name: "My Organization", ownerId: id },
      organization_members: [
        { organizationId, role: "owner", hasProSeat: kind === PAYS_FOR_OTHERS },
        host && { organizationId: organizationOf(host.id), role: "member", hasProSeat: true },
      ].map((member) => member && { id: newId(), userId: id, ...member }),
      signed_baas: baa && {
        id: newId(),
        organizationId,
        userId: id,
        status: baa.status,
        stripeSubscriptionId: baa.id,
      },
      developer_credit_transactions: payments.map((payment) => ({
        id: newId(),
        ownerId: id,
        type: "topup",
        amountMicroCredits: payment.amount * 1000,
        referenceId: payment.id,
      })),
    };
  },

  answer: `
plans:
  pro: { stripe: $pro }
accounts: { ignore: { products: $baa } }
product:
  past_due: keeps
  query: |
    select id as account_id, stripeCustomerId as stripe_customer_id,
      thirdPartyStripeSubscriptionId is not null as granted_by,
      thirdPartyStripeSubscriptionId is not null or coalesce(stripeSubscriptionStatus, '')
        in ('active', 'trialing', 'past_due', 'complete', 'paid') as has_access
    from users`,
};
