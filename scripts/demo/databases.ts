import postgres from "postgres";
import type { SampleAccount } from "./population/sample-account.ts";
import { createProductTables } from "./sample-product/tables.ts";

/** The members of each sample account, at a domain of its own. A free one has only its owner. */
const PEOPLE = [
  { name: "Ada", role: "owner" },
  { name: "Ben", role: "member" },
  { name: "Cleo", role: "member" },
];

async function connected(url: string, work: (sql: postgres.Sql) => Promise<void>): Promise<void> {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  try {
    await work(sql);
  } finally {
    await sql.end();
  }
}

/** Empty ones each time, since the simulator that they describe lives only in memory. */
export async function createDemoDatabases(
  serverUrl: string,
): Promise<{ inspector: string; product: string }> {
  await connected(serverUrl, async (sql) => {
    for (const name of ["demo_inspector", "demo_product"]) {
      await sql`drop database if exists ${sql(name)} with (force)`;
      await sql`create database ${sql(name)}`;
    }
  });
  return {
    inspector: new URL("demo_inspector", serverUrl).href,
    product: new URL("demo_product", serverUrl).href,
  };
}

export function fillProductDatabase(url: string, samples: SampleAccount[]): Promise<void> {
  const known = samples.flatMap(({ id, name, email, productRow }) =>
    productRow ? [{ id, name, email, ...productRow }] : [],
  );
  const users = known.map((user) => ({
    id: user.id,
    name: user.name,
    email: user.email,
    stripe_customer_id: user.stripeCustomerId,
    stripe_subscription_id: user.stripeSubscriptionId,
    plan: user.plan,
    subscription_status: user.subscriptionStatus,
    seats: user.seats,
    period_end: user.periodEnd,
    lifetime_plan: user.lifetimePlan,
    comp_reason: user.compReason,
    comp_ends: user.compEnds,
  }));
  const projects = known.flatMap(({ id, projects: count }) =>
    Array.from({ length: count }, (_, index) => ({
      user_id: id,
      name: `Sample project ${index + 1}`,
    })),
  );

  const members = known.flatMap(({ id, plan }) =>
    PEOPLE.slice(0, plan === "free" ? 1 : undefined).map(({ name, role }) => ({
      user_id: id,
      email: `${name.toLowerCase()}@${id.replaceAll("_", "-")}.example`,
      name: `${name} Sample`,
      role,
    })),
  );

  return connected(url, async (sql) => {
    await createProductTables(sql);
    await sql`insert into users ${sql(users)}`;
    await sql`insert into projects ${sql(projects)}`;
    await sql`insert into members ${sql(members)}`;
  });
}
