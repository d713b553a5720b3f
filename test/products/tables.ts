// The billing tables of real products. The test of each names the commit that they were read at.

export const DOCUMENSO = `
create type "SubscriptionStatus" as enum ('ACTIVE', 'PAST_DUE', 'INACTIVE');
create table "OrganisationClaim" (
  id text primary key, "originalSubscriptionClaimId" text, "memberCount" integer not null,
  flags jsonb not null);
create table "Organisation" (
  id text primary key, name text not null, "customerId" text unique,
  "organisationClaimId" text not null unique references "OrganisationClaim");
create table "Subscription" (
  id serial primary key, "organisationId" text not null unique references "Organisation",
  status "SubscriptionStatus" not null default 'INACTIVE', "planId" text not null unique,
  "priceId" text not null, "periodEnd" timestamp(3), "customerId" text not null)`;

export const INBOX_ZERO = `
create type "PremiumTier" as enum ('BUSINESS_MONTHLY', 'BUSINESS_ANNUALLY', 'PLUS_MONTHLY',
  'PLUS_ANNUALLY', 'BUSINESS_PLUS_MONTHLY', 'BUSINESS_PLUS_ANNUALLY', 'LIFETIME');
create table "Premium" (
  id text primary key, tier "PremiumTier", "emailAccountsAccess" integer,
  "stripeCustomerId" text unique, "stripeSubscriptionId" text unique, "stripePriceId" text,
  "stripeProductId" text, "stripeSubscriptionStatus" text, "stripeRenewsAt" timestamp(3),
  "lemonSqueezyRenewsAt" timestamp(3), "appleSubscriptionStatus" text, "appleExpiresAt" timestamp(3),
  "adminGrantExpiresAt" timestamp(3), "adminGrantTier" "PremiumTier");
create table "User" (
  id text primary key, email text not null unique, "premiumId" text references "Premium")`;

export const LANGFUSE = `
create table organizations (id text primary key, name text not null, cloud_config jsonb)`;

export const NEXT_SAAS_STRIPE_STARTER = `
create table users (
  id text primary key, email text unique, stripe_customer_id text unique,
  stripe_subscription_id text unique, stripe_price_id text, stripe_current_period_end timestamp(3))`;

export const PAPERMARK = `
create table "Team" (
  id text primary key, name text not null, plan text not null default 'free',
  "stripeId" text unique, "subscriptionId" text unique, "endsAt" timestamp(3), limits jsonb);
create table "User" (
  id text primary key, email text unique, plan text not null default 'free',
  "stripeId" text unique, "subscriptionId" text unique, "endsAt" timestamp(3));
create type "Role" as enum ('ADMIN', 'MANAGER', 'MEMBER');
create table "UserTeam" (
  "userId" text not null references "User", "teamId" text not null references "Team",
  role "Role" not null default 'MEMBER', primary key ("userId", "teamId"))`;

export const READ_THE_DOCS = `
create table djstripe_customer (djstripe_id bigserial primary key, id varchar(255) not null unique);
create table djstripe_subscription (
  djstripe_id bigserial primary key, id varchar(255) not null unique, status varchar(18) not null,
  current_period_end timestamptz not null,
  customer_id varchar(255) not null references djstripe_customer (id));
create table organizations_organization (
  id serial primary key, slug varchar(255) not null unique, email varchar(100),
  disabled boolean not null, never_disable boolean, stripe_id varchar(100),
  stripe_customer_id varchar(255) unique references djstripe_customer (id),
  stripe_subscription_id varchar(255) unique references djstripe_subscription (id))`;

export const TYPEBOT = `
create type "Plan" as enum
  ('FREE', 'STARTER', 'PRO', 'LIFETIME', 'OFFERED', 'CUSTOM', 'UNLIMITED', 'ENTERPRISE');
create table "Workspace" (
  id text primary key, name text not null, plan "Plan" not null default 'FREE',
  "stripeId" text unique, "isPastDue" boolean not null default false,
  "isQuarantined" boolean not null default false, "isSuspended" boolean not null default false)`;

export const ZULIP = `
create table zerver_realm (
  id serial primary key, string_id varchar(40) not null unique,
  plan_type smallint not null check (plan_type >= 0));
create table corporate_customer (
  id serial primary key, realm_id integer unique references zerver_realm,
  remote_server_id integer unique, stripe_customer_id varchar(255) unique);
create table corporate_customerplan (
  id serial primary key, customer_id integer not null references corporate_customer,
  tier smallint not null, status smallint not null, next_invoice_date timestamptz,
  fixed_price integer)`;
