const PRISMA_OPTIONS = [
  "schema",
  "pgbouncer",
  "connection_limit",
  "pool_timeout",
  "socket_timeout",
  "statement_cache_size",
];

/** An address copied from a Prisma app carries options that Postgres would refuse. */
export function withoutPrismaOptions(address: string, { keepSchema = false } = {}): string {
  const [base = address, query] = address.split(/\?(?=[^@]*$)/);
  const options = new URLSearchParams(query);
  if (!PRISMA_OPTIONS.some((name) => options.has(name))) return address;

  const schema = options.get("schema");
  if (keepSchema && schema && schema !== "public") options.set("search_path", schema);
  if (options.get("pgbouncer") === "true") options.set("prepare", "false");

  for (const name of PRISMA_OPTIONS) options.delete(name);
  return options.size > 0 ? `${base}?${options}` : base;
}
