import postgres from "postgres";
import { onTestFinished } from "vitest";
import { startSampleProduct } from "#scripts/demo/sample-product/sample-product.ts";
import { createProductTables } from "#scripts/demo/sample-product/tables.ts";
import { startApp } from "#test/support/app.ts";
import { createDatabase } from "#test/support/database.ts";

/** The inspector, and beside it the sample product with one free user, `acme`. */
export async function startWithSampleProduct() {
  const app = await startApp();
  await app.api.put("/accounts/acme", { name: "Acme (sample)" });

  const databaseUrl = await createDatabase({ empty: true });
  const sql = postgres(databaseUrl, { max: 1 });
  onTestFinished(() => sql.end());
  await createProductTables(sql);
  await sql`insert into users (id, name, email) values ('acme', 'Acme (sample)', 'acme@example.com')`;

  const product = await startSampleProduct({
    port: 0,
    databaseUrl,
    inspectorUrl: app.url,
    apiKey: await app.keyFor("app"),
    webhookSecret: app.stripe.webhookSecret,
  });
  onTestFinished(() => product.close());

  return { ...app, product, sql, databaseUrl };
}
