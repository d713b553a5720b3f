import type { Sql } from "postgres";

export interface User {
  id: string;
  name: string;
  email: string;
  plan: string;
  subscription_status: string | null;
}

export interface Project {
  id: number;
  name: string;
}

export interface ExportJob {
  id: number;
  status: "queued" | "done" | "skipped";
  outcome: string | null;
}

export async function createProductTables(sql: Sql): Promise<void> {
  await sql`
    create table if not exists users (
      id text primary key,
      name text not null,
      email text not null,
      stripe_customer_id text,
      stripe_subscription_id text,
      plan text not null default 'free',
      subscription_status text,
      seats integer,
      period_end timestamptz,
      lifetime_plan text,
      comp_reason text,
      comp_ends timestamptz
    )`;
  await sql`
    create table if not exists projects (
      id integer primary key generated always as identity,
      user_id text not null references users on delete cascade,
      name text not null default 'Sample project'
    )`;
  await sql`create index if not exists projects_user_id on projects (user_id)`;
  await sql`
    create table if not exists members (
      user_id text not null references users on delete cascade,
      email text not null,
      name text not null,
      role text not null,
      primary key (user_id, email)
    )`;
  await sql`
    create table if not exists export_jobs (
      id integer primary key generated always as identity,
      user_id text not null references users on delete cascade,
      status text not null default 'queued',
      outcome text
    )`;
}
