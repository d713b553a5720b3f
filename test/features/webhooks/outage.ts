/** These accounts buy Pro while Stripe cannot be read. Their retries then wait until asked for. */
export async function buyDuringOutage(app, accounts, fault = "unauthorized") {
  app.stripe.faults.fail(fault);
  const bought = [];
  for (const account of accounts) bought.push(await app.buy(account));

  // The queue keeps real time, so on a slow machine a retry would come in the middle of a test.
  await app.inspector.postgres`
    update inspector_jobs._private_jobs set run_at = now() + interval '1 day'
    where key like 'process_events:retry:%'`;
  await app.settle();

  app.stripe.faults.clear();
  return bought;
}

export const eventsOf = async ({ api }, query = "") =>
  (await api.get(`/events?limit=200&${query}`)).body.data;

export const detailOf = async ({ api }, id) => (await api.get(`/events/${id}`)).body;

/** Every row of ours, except the count of Stripe reads and the key's own last use. */
export async function everyRow({ inspector: { postgres: sql } }) {
  const tables = await sql`
    select tablename from pg_tables where schemaname = 'inspector'
    and tablename not in ('stripe_reads', 'stripe_turns', 'api_keys', 'workers') order by 1`;

  const rows = { jobs: [...(await sql`select id, run_at from inspector_jobs.jobs order by id`)] };
  for (const { tablename } of tables) {
    rows[tablename] = [
      ...(await sql`select t::text from inspector.${sql(tablename)} t order by 1`),
    ];
  }
  // A heartbeat renews `seen_at` every few seconds, whatever the test does.
  rows.catalog_holders = [
    ...(await sql`select id, version from inspector.catalog_holders order by id`),
  ];
  return rows;
}
