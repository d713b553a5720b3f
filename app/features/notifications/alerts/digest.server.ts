import { and, type Column, gte, ne } from "drizzle-orm";
import { z } from "zod";
import { lastFinishedScan } from "#app/features/drift/scan/history.server.ts";
import { moneyHistory } from "#app/features/findings/money-history.server.ts";
import { recoveredIn } from "#app/features/findings/money-history.ts";
import { describeMoney, describeStake, RECOVERY_WORDS } from "#app/features/findings/stake.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import { listIncidents } from "#app/features/incidents/list.server.ts";
import { countLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { viewOf } from "#app/features/incidents/words.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { DAY, HOUR, later, startOf } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import { findings, incidents } from "#db/schema/findings.ts";
import type { Alert } from "./alert.ts";
import { alertChannelsOn } from "./channels.server.ts";
import { lockAlerts } from "./store.server.ts";

const WEEK = 7 * DAY;

/** Weeks counted from 1970 begin on a Thursday, and the digest is due on Monday at 08:00 UTC. */
const DUE_AFTER = 4 * DAY + 8 * HOUR;

const INCIDENTS_LISTED = 5;

const lastDigest = sharedValue("alerts.last_digest", z.iso.datetime());

/** Hourly, so that a digest which falls due while nothing runs is sent late and not lost. */
export const sendDigest = defineJob({
  name: "send_weekly_digest",
  payload: z.object({}),
  schedule: "0 * * * *",
  priority: "background",

  async run(inspector) {
    const isWanted = inspector.settings.WEEKLY_DIGEST === "on";
    if (isWanted && alertChannelsOn(inspector).length > 0) await transact(inspector, sendIfDue);
  },
});

async function sendIfDue(tx: InTransaction): Promise<void> {
  await lockAlerts(tx);
  const due = later(startOf(WEEK, later(tx.now(), -DUE_AFTER)), DUE_AFTER).toISOString();
  if ((await lastDigest.initialise(tx, due)) >= due) return;

  await lastDigest.write(tx, due);
  const troubles = (await digestLines(tx)).map((detail) => ({ accountId: null, detail }));
  const at = tx.now().toISOString();
  const alert: Alert = { kind: "weekly_digest", at, count: troubles.length, troubles };
  for (const channel of alertChannelsOn(tx)) await channel.queue(tx, [alert]);
}

async function digestLines(inspector: Inspector): Promise<string[]> {
  const weekAgo = later(inspector.now(), -WEEK);
  const isFault = and(findings.confirmed, ne(findings.kind, "missed_event"));
  const countSince = (time: Column): Promise<number> =>
    inspector.db.$count(findings, and(isFault, gte(time, weekAgo)));

  const [opened, resolved, summary, locked, began, money, scan] = await Promise.all([
    countSince(findings.firstSeenAt),
    countSince(findings.resolvedAt),
    summariseFindings(inspector),
    countLockedOut(inspector),
    listIncidents(inspector, firstPage(INCIDENTS_LISTED), gte(incidents.openedAt, weekAgo)),
    moneyHistory(inspector, 8),
    lastFinishedScan(inspector),
  ]);
  // Today has only begun, and belongs to the next digest.
  const wholeDays = money.map((one) => ({ ...one, days: one.days.slice(0, -1) }));
  const isChecked = scan?.status === "complete" && new Date(scan.finishedAt ?? 0) >= weekAgo;

  const lines = [
    !isChecked &&
      "The last scan is incomplete, or over a week old, so there may be more than this.",
    locked.payers > 0 && `${plural(locked.payers, "payer is", "payers are")} locked out now.`,
    `In the last seven days ${plural(opened, "finding")} opened and ${formatCount(resolved)} resolved. Open now: ${formatCount(summary.open)}.`,
    ...began.data.map((one) => `Incident, ${one.status}: ${viewOf(one).summary}`),
    began.next !== null && "There were more incidents. The Drift page lists them all.",
    ...summary.stakes.map((stake) => `Now: ${describeStake(stake)}.`),
    ...recoveredIn(wholeDays).map(
      (stake) => `Recovered: ${describeMoney(stake)} ${RECOVERY_WORDS[stake.type]}.`,
    ),
  ];
  return lines.flatMap((line) => line || []);
}
