import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareJob } from "#app/features/drift/repair/jobs.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { openInspector } from "#app/server/open-inspector.ts";
import { packagePath } from "#db/package-path.ts";
import type { Benchmark, Figure } from "#scripts/bench/benchmark.ts";
import { startProduct } from "#scripts/bench/product.ts";
import { buyPro, startStripe } from "#scripts/bench/stripe.ts";
import { waitUntil } from "#scripts/bench/wait.ts";
import { countStatements } from "./counting-proxy.ts";

const TARGET = 25;

const PRODUCT_SECTION = `
product:
  query: select account_id, stripe_customer_id, plan from users
`;

/** Each has a twin, which is compared first so that no connection or description is being set up. */
const CASES = [
  { id: "healthy", what: "A healthy payer", plan: "pro", findings: 0 },
  { id: "locked", what: "A locked payer, up to its new finding", plan: "free", findings: 1 },
  {
    id: "leak",
    what: "A cancelled account left open, up to its new finding",
    plan: "pro",
    findings: 1,
  },
];

export const statementsBenchmark: Benchmark = {
  name: "compare",
  title: "SQL statements to compare one account with its row",

  async run(rig) {
    const stripe = await startStripe(rig);
    const rows = await rig.createDatabase();
    await rows.sql`create table users (account_id text primary key, stripe_customer_id text, plan text)`;

    for (const id of CASES.flatMap((one) => [one.id, `${one.id}-twin`])) {
      const hasLeft = id.startsWith("leak");
      const { customer } = stripe.billing.at(later(new Date(), -DAY), () => {
        const bought = buyPro(stripe, id);
        if (hasLeft) stripe.billing.cancel(bought.subscription.id);
        return bought;
      });
      await rows.sql`insert into users values (${id}, ${customer.id}, ${hasLeft ? "free" : "pro"})`;
    }

    const INSPECTOR_CONFIG = join(rig.folder, "inspector.yaml");
    const catalogue = readFileSync(packagePath("scripts/bench/inspector.yaml"), "utf8");
    writeFileSync(INSPECTOR_CONFIG, catalogue + PRODUCT_SECTION);

    const env = { INSPECTOR_CONFIG, PRODUCT_DATABASE_URL: rows.url };
    const importer = await startProduct(rig, stripe, { env });
    const { sql, url } = importer.database;
    await waitUntil(
      "the import",
      async () => (await sql`select from inspector.scans where status = 'complete'`).length > 0,
    );
    await importer.settle();
    await importer.stop();

    // With no server and no worker, every statement counted is the comparison's own.
    const [ours, theirs] = [await countStatements(rig, url), await countStatements(rig, rows.url)];
    const inspector = await openInspector(
      parseSettings({ ...importer.env, DATABASE_URL: ours.url, PRODUCT_DATABASE_URL: theirs.url }),
    );
    rig.onEnd(inspector.close);

    const figures: Figure[] = [];
    for (const { id, what, plan, findings } of CASES) {
      await rows.sql`update users set plan = ${plan} where starts_with(account_id, ${id})`;
      await compareJob.run(inspector, { accountId: `${id}-twin` });

      [ours.statements, theirs.statements] = [0, 0];
      await compareJob.run(inspector, { accountId: id });
      const total = ours.statements + theirs.statements;

      const raised = await sql`select from inspector.findings where account_id = ${id}`;
      if (raised.length !== findings) throw new Error(`${id} has ${raised.length} findings.`);
      figures.push({
        what,
        measured: `${total} (${theirs.statements} in the product's database)`,
        target: { text: `at most ${TARGET}`, isMet: total <= TARGET },
      });
    }
    return figures;
  },
};
