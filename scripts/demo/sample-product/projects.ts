import { stringify } from "csv-stringify/sync";
import type { Product } from "./product.ts";
import type { Project } from "./tables.ts";

/** Throws `AccessDenied` at the limit, however many requests arrive at once. */
export async function createProject(
  { sql, inspector }: Product,
  userId: string,
  name: string,
): Promise<void> {
  await sql.begin(async (tx) => {
    // One user's creates queue here, so each counts what the one before it committed.
    await tx`select from users where id = ${userId} for no key update`;
    const [owned] = await tx`select count(*)::int from projects where user_id = ${userId}`;

    await inspector.require(userId, "projects", { usage: owned?.count, gate: "create-project" });
    await tx`insert into projects (user_id, name) values (${userId}, ${name})`;
  });
}

/** The newest first. Postgres reads `limit null` as no limit, which is what null means here too. */
export const listProjects = (
  { sql }: Product,
  userId: string,
  limit: number | null,
): Promise<Project[]> =>
  sql<Project[]>`
    select id, name from projects where user_id = ${userId} order by id desc limit ${limit}`;

/** Throws `AccessDenied` without the export feature. */
export async function exportProjects(
  product: Product,
  userId: string,
  gate: string,
): Promise<string> {
  await product.inspector.require(userId, "export", { gate });

  const projects = await listProjects(product, userId, null);
  return stringify(projects, { header: true, columns: ["id", "name"], escape_formulas: true });
}
