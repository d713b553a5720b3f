// Follows a draft's advice to the letter: its roles, and the `write` that it offers as a comment.
import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { init, scan, startShape } from "./judge.ts";

const shapes = import.meta.glob("./shapes/*.ts", { eager: true, import: "default" });

const withWriting = (text) =>
  text.replace(/ {2}# To repair and unlock.*\n((?: {2}#.*\n)+)/, (_, lines) =>
    lines.replaceAll("  # ", "  "),
  );

/** Roles belong to the whole server, so each test has names of its own. */
async function makeRoles(database, sql) {
  const suffix = randomUUID().slice(0, 8);
  await database.run(sql.replace(/inspector_(read|write)/g, `$&_${suffix}`));

  const as = (role) =>
    Object.assign(new URL(database.url), {
      username: `inspector_${role}_${suffix}`,
      password: "CHOOSE_A_PASSWORD",
    }).href;
  return { PRODUCT_DATABASE_URL: as("read"), PRODUCT_WRITE_DATABASE_URL: as("write") };
}

/** In each table. */
const rowsChanged = (before, after) =>
  Object.entries(after).map(([table, rows]) => {
    const known = new Set(before[table].map((row) => JSON.stringify(row)));
    return rows.filter((row) => !known.has(JSON.stringify(row))).length;
  });

// Two maps of columns, and the presets that write to several tables or under row-level security.
test.each(["typebot", "inbox-zero", "cashier", "pay", "subscription-payments"])(
  "%s: the drafted roles and write repair both faults, and no other row",
  async (name) => {
    const product = await startShape(shapes[`./shapes/${name}.ts`]);
    const draft = await init(product);
    const env = await makeRoles(product.database, draft.roles);
    const before = await product.database.contents();

    const { app, findings } = await scan({ ...product, env }, { text: withWriting(draft.text) });
    const faulty = new Set(findings.filter((one) => one.confirmed).map((one) => one.account));
    expect(faulty.size).toBe(2);

    for (const account of faulty) {
      const { status, body } = await app.api.post(`/accounts/${account}/repair`, {});
      expect(status, JSON.stringify(body)).toBe(200);
    }
    await app.scan();

    expect((await app.findings()).filter((one) => faulty.has(one.account))).toEqual([]);
    expect(Math.max(...rowsChanged(before, await product.database.contents()))).toBe(2);
  },
);
