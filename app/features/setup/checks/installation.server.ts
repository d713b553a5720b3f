// Checks of this installation's own parts: its settings, database, catalogue and receivers.
import { isDeepStrictEqual } from "node:util";
import { gt, sql } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isFromFile } from "#app/core/catalog/versions.server.ts";
import { alertChannelsOn } from "#app/features/notifications/alerts/channels.server.ts";
import { changeChannel } from "#app/features/notifications/outgoing/entitlement-changed.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Settings } from "#app/platform/runtime/settings.ts";
import { workers } from "#db/schema/runtime.ts";
import { fault, ok, type Result, skipped, warning } from "./check.ts";
import { isLoopback } from "./endpoint.ts";

const OLDEST_POSTGRES = 15;

export function checkSettings(settings: Settings): Result[] {
  const { PUBLIC_URL, PRODUCT_WEBHOOK_URL, PRODUCT_WEBHOOK_SECRET } = settings;
  const results: Result[] = [];

  if (PUBLIC_URL.startsWith("http:") && !isLoopback(PUBLIC_URL)) {
    const detail = "PUBLIC_URL is not https, so passwords and keys travel unencrypted.";
    results.push(warning(detail, "Serve behind a proxy that does TLS, and give its address."));
  }
  if (Boolean(PRODUCT_WEBHOOK_URL) !== Boolean(PRODUCT_WEBHOOK_SECRET)) {
    const detail = "Replay to the product is half set up.";
    results.push(warning(detail, "Set both PRODUCT_WEBHOOK_URL and PRODUCT_WEBHOOK_SECRET."));
  }
  return results.length > 0 ? results : [ok(`Valid. The public address is ${PUBLIC_URL}.`)];
}

export async function checkDatabase({ db }: Inspector): Promise<Result[]> {
  const [server] = await db.execute<{ version: number }>(
    sql`select current_setting('server_version_num')::int / 10000 as version`,
  );
  const version = server?.version ?? 0;
  const running = await db.$count(workers, gt(workers.seenAt, sql`now() - interval '1 minute'`));

  return [
    version >= OLDEST_POSTGRES
      ? ok(`Postgres ${version}, with every migration applied.`)
      : fault(`Postgres ${version} is too old.`, `Upgrade to ${OLDEST_POSTGRES} or newer.`),
    running > 0
      ? ok(`${plural(running, "worker is", "workers are")} running.`)
      : warning(
          "No worker is running, so events wait unprocessed.",
          "Run `entitlement-inspector serve`, or `serve --only worker` beside the web processes.",
        ),
  ];
}

/** Null unless the catalogue in force was saved in the console. */
export async function consoleCatalog(inspector: Inspector): Promise<Catalog | null> {
  const { version, ...catalog } = await catalogInForce(inspector);
  return version === 0 || (await isFromFile(inspector)) ? null : catalog;
}

/** A file is what the next start will use, so the other checks go by it rather than by `saved`. */
export function checkCatalogFile(
  path: string,
  saved: Catalog | null,
): { result: Result; catalog: Catalog | null } {
  try {
    const file = readCatalogFile(path);
    const catalog = file?.catalog ?? saved;
    if (!catalog) {
      const fix =
        "Review your plans on the Set-up page, or draft a file with `entitlement-inspector init`.";
      return { catalog, result: fault(`There is no ${path}.`, fix) };
    }

    const { plans, addons, features } = catalog;
    const detail = `${file ? path : "The catalogue saved in the console"} has ${plural(plans.length, "plan")}, ${plural(addons.length, "add-on")} and ${plural(features.length, "feature")}.`;
    return { catalog, result: ok(detail) };
  } catch (error) {
    const fix = "Mend the file. The server does not start with it as it is.";
    return { catalog: null, result: fault(describeError(error), fix) };
  }
}

export async function checkCatalogInForce(inspector: Inspector, file: Catalog): Promise<Result[]> {
  const { version: _, ...inForce } = await catalogInForce(inspector);
  if (isDeepStrictEqual(inForce, file)) return [];

  return [warning("This file is not the catalogue in force.", "Start or restart the server.")];
}

export async function checkOutgoing(inspector: Inspector): Promise<Result[]> {
  const alerting = alertChannelsOn(inspector);
  const channels = [...alerting, ...(changeChannel.isOn(inspector) ? [changeChannel] : [])];

  const results = await Promise.all(
    channels.map(async ({ setting, lastTry }) => {
      const last = await lastTry(inspector);
      if (!last) return ok(`${setting} is set. Nothing has been sent to it yet.`);
      if (!last.fault) return ok(`${setting} accepted the last message.`);

      const fix = "Check the address and its receiver. Messages are retried for three days.";
      return warning(`${setting} refused the last message. ${last.fault}`, fix);
    }),
  );
  const off = skipped("Alerts are off. SLACK_WEBHOOK_URL or ALERT_WEBHOOK_URL turns them on.");
  return alerting.length > 0 ? results : [off, ...results];
}
