import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { currentHead } from "#app/platform/audit/trail.server.ts";
import { dumpDatabase } from "./dump.ts";
import { answerTo, migrations, RELEASES } from "./release.ts";
import { ACCOUNTS, stageInstallation } from "./stage.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

test(`records the database of release ${version}`, { timeout: 600_000 }, async () => {
  const { app, staff } = await stageInstallation();
  const { inspector } = app;
  const apiKey = await app.keyFor("app");

  const checks = [];
  for (const account of ACCOUNTS) {
    for (const feature of ["export", "sso", "seats"]) {
      checks.push({ account, feature, answer: await answerTo(app, apiKey, { account, feature }) });
      await decisionLog(inspector).flush();
    }
  }
  expect(new Set(checks.map(({ answer }) => answer.allowed))).toEqual(new Set([true, false]));

  const { text, rowCounts } = await dumpDatabase(inspector.postgres);
  const empty = Object.keys(rowCounts).filter(
    (name) => /^inspector\./.test(name) && !rowCounts[name],
  );
  expect(empty, "Tables that stage.ts must fill").toEqual([]);
  expect(text).not.toContain(process.cwd());

  const release = {
    version,
    at: inspector.now(),
    migrations: migrations(),
    catalog: readFileSync(inspector.settings.INSPECTOR_CONFIG, "utf8"),
    auditHead: await currentHead(inspector),
    apiKey,
    staff,
    rowCounts,
    checks,
  };
  const heading = `-- Sample data, written by \`npm run record-release\` at ${version}. Never edit it.`;
  writeFileSync(`${RELEASES}/${version}.sql`, `${heading}\n\n${text}`);
  writeFileSync(`${RELEASES}/${version}.json`, `${JSON.stringify(release, null, 2)}\n`);
});
