import { TYPEBOT } from "#test/products/tables.ts";
import { paying } from "../kinds.ts";

export default {
  name: "Typebot",
  bills: "teams",
  ids: "cuid",
  tables: `${TYPEBOT};
    alter table "Workspace" add "createdAt" timestamp(3) not null, add "isVerified" boolean,
      add "customChatsLimit" integer, add "chatsLimitFirstEmailSentAt" timestamp(3);
    create table "User" (id text primary key, name text, email text unique);
    create type "WorkspaceRole" as enum ('ADMIN', 'MEMBER', 'GUEST');
    create table "MemberInWorkspace" (
      "userId" text not null references "User", "workspaceId" text not null references "Workspace",
      role "WorkspaceRole" not null, unique ("userId", "workspaceId"));
    create table "Typebot" (
      id text primary key, "workspaceId" text not null references "Workspace", name text not null,
      "isArchived" boolean not null, settings jsonb not null)`,
  words: ["FREE", "STARTER", "PRO", "LIFETIME", "OFFERED", "CUSTOM", "UNLIMITED", "ENTERPRISE"],

  plans: {
    starter: { name: "Typebot Starter", prices: { month: 3900 } },
    pro: { name: "Typebot Pro", prices: { month: 8900 } },
  },
  extras: {
    starterChats: { name: "Starter chats", prices: { metered: 2 } },
    proChats: { name: "Pro chats", prices: { metered: 1 } },
    custom: { name: "Plan for Rowan Media", prices: { month: { amount: 45000, inline: true } } },
  },
  items: (item) => [item, { price: item.price.replace(".month", "Chats.metered") }],
  storesCustomer: "from the webhook",
  checkout: ({ id }) => ({ metadata: { workspaceId: id }, sessionMetadata: { workspaceId: id } }),

  kinds: {
    "changed plan": { count: 0 },
    "custom deal": {
      count: 1,
      history: paying({ items: [{ price: "custom.month" }] }),
      workspace: { customChatsLimit: 200_000 },
    },
    lifetime: { count: 3, workspace: { plan: "LIFETIME" } },
    offered: { workspace: { plan: "OFFERED" } },
    staff: { count: 1, workspace: { plan: "UNLIMITED" } },
    quarantined: { workspace: { isQuarantined: true } },
    suspended: { count: 1, workspace: { isSuspended: true } },
  },

  rows: ({ id, name, created, people, owner, workspace }, { customer, live }, tools) => ({
    Workspace: {
      id,
      name,
      createdAt: created,
      plan: live?.plan.toUpperCase() ?? "FREE",
      stripeId: customer,
      isPastDue: live?.status === "past_due",
      isVerified: tools.random.chance(0.3) || null,
      chatsLimitFirstEmailSentAt: tools.random.chance(0.15) ? tools.inDays(-6) : null,
      ...workspace,
    },
    User: people,
    MemberInWorkspace: people.map((person) => ({
      userId: person.id,
      workspaceId: id,
      role: person === owner ? "ADMIN" : "MEMBER",
    })),
    Typebot: people.map(() => ({
      id: tools.newId(),
      workspaceId: id,
      name: "My typebot",
      isArchived: tools.random.chance(0.2),
      // A paying workspace turns the branding off, and nothing turns it on again.
      settings: { general: { isBrandingEnabled: !customer } },
    })),
  }),

  answer: `
plans:
  free: {}
  starter: { stripe: $starter }
  pro: { stripe: $pro }
  custom: { stripe: $custom }
addons:
  chats: { stripe: [$starterChats, $proChats] }
accounts: { metadata_key: workspaceId }
product:
  past_due: locks
  query: |
    select id as account_id, "stripeId" as stripe_customer_id, plan, not "isPastDue" as has_access
    from "Workspace"`,
};
