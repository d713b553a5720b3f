/** Adds rows, given as `{ table: row }` or `{ table: [rows] }`. An undefined value takes the default. */
export async function insertRows(sql, tables) {
  for (const [table, rows] of Object.entries(tables)) {
    for (const row of [rows || []].flat()) {
      const json = JSON.stringify(row);
      const columns = Object.keys(JSON.parse(json));
      await sql`insert into ${sql(table)} (${sql(columns)})
        select ${sql(columns)} from json_populate_record(null::${sql(table)}, ${json}::text::json)`;
    }
  }
}

/** Every row of every table, with each value as Postgres prints it. */
export async function wholeTables(sql) {
  const names = await sql`select tablename from pg_tables where schemaname = 'public'`.values();
  const rowsOf = async ([table]) => {
    const rows =
      await sql`select to_jsonb(one)::text from ${sql(table)} as one order by 1`.values();
    return [table, rows.flat()];
  };
  return Object.fromEntries(await Promise.all(names.map(rowsOf)));
}
