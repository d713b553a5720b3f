import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

/** Each release leaves VERSION.sql, its database, and VERSION.json, what was true of it. */
export const RELEASES = "test/db/upgrade/releases";

// Git may check files out with Windows line ends.
const read = (file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n");

export const recordedReleases = () =>
  readdirSync(RELEASES)
    .filter((name) => name.endsWith(".json"))
    .map((name) => JSON.parse(read(`${RELEASES}/${name}`)));

export const dumpOf = ({ version }) => read(`${RELEASES}/${version}.sql`);

/** In order. `when` matters as much as the text: the migrator runs what is newer than its last. */
export const migrations = () =>
  JSON.parse(read("db/migrations/meta/_journal.json")).entries.map(({ tag, when }) => ({
    tag,
    when,
    sha256: hash("sha256", read(`db/migrations/${tag}.sql`)),
  }));

/** The answer to a check, without what differs each time that it is asked. */
export async function answerTo(app, apiKey, { account, feature }) {
  const asKey = { Authorization: `Bearer ${apiKey}` };
  const response = await fetch(`${app.url}/api/v1/check`, {
    method: "POST",
    headers: asKey,
    body: JSON.stringify({ account, feature }),
  });

  const { allowed, reason, source, plan, limit, until, version } = await response.json();
  return { status: response.status, allowed, reason, source, plan, limit, until, version };
}
