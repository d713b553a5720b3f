import { z } from "zod";
import type { FindingKind } from "#app/features/findings/finding.ts";
import type { Finding } from "#app/features/findings/lifecycle.server.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import { type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { ALERT_KINDS, type AlertCondition, type AlertKind } from "./alert.ts";
import { ALERT_CHANNELS, alertChannelsOn } from "./channels.server.ts";
import { sendDigest } from "./digest.server.ts";
import { isLeftToIncident, takeIncidentAlerts } from "./incidents.server.ts";
import {
  endAlerts,
  forgetEndedAlerts,
  lockAlerts,
  raiseAlerts,
  replaceAlerts,
  takeAlert,
} from "./store.server.ts";
import { WATCHES } from "./watches.server.ts";

const ALERTING_FINDINGS: [AlertKind, FindingKind[]][] = [
  ["payer_locked_out", ["paid_but_locked"]],
  ["payment_not_applied", ["paid_not_applied"]],
  ["payer_not_recognised", ["unmapped_price", "unknown_status"]],
];

async function announce(tx: InTransaction): Promise<void> {
  await lockAlerts(tx);
  await forgetEndedAlerts(tx);
  for (const [kind, look] of WATCHES) await replaceAlerts(tx, kind, await look(tx));

  const due = await takeIncidentAlerts(tx);
  for (const kind of Object.keys(ALERT_KINDS) as AlertKind[]) {
    const [, findingKinds] = ALERTING_FINDINGS.find(([own]) => own === kind) ?? [];
    const alert = await takeAlert(tx, kind, findingKinds && isLeftToIncident(tx, findingKinds));
    if (alert) due.push(alert);
  }
  for (const channel of alertChannelsOn(tx)) await channel.queue(tx, due);
}

const announceAlerts = defineJob({
  name: "announce_alerts",
  payload: z.object({}),
  schedule: "* * * * *",

  async run(inspector) {
    if (alertChannelsOn(inspector).length > 0) await transact(inspector, announce);
  },
});

const conditionsAmong = (findings: Finding[], kinds: FindingKind[]): AlertCondition[] =>
  findings
    .filter(({ kind }) => kinds.includes(kind))
    .map(({ accountId, kind, subject, summary }) => ({
      subject: JSON.stringify([accountId, kind, subject]),
      accountId,
      detail: summary,
    }));

export const alertsModule: Module = {
  jobs: [announceAlerts, sendDigest, ...ALERT_CHANNELS.map(({ job }) => job)],
};

export const alertOnFindings: Listener<"onFindingsOpened"> = async (tx, opened) => {
  if (alertChannelsOn(tx).length === 0) return;

  for (const [kind, findingKinds] of ALERTING_FINDINGS) {
    await raiseAlerts(tx, kind, conditionsAmong(opened, findingKinds));
  }
};

export const alertOnFollowStop: Listener<"onFollowStopped"> = async (
  tx,
  { message, accountId = null },
) => {
  if (alertChannelsOn(tx).length === 0) return;

  // The hook is called once a stop, so each is an alert of its own.
  const stop = {
    subject: `${tx.now().toISOString()} ${accountId ?? ""}`.trim(),
    accountId,
    detail: message,
  };
  await raiseAlerts(tx, "follow_stopped", [stop]);
};

// Even with alerts turned off, or a condition from before would stand for ever.
export const endFindingAlerts: Listener<"onFindingsResolved"> = async (tx, resolved) => {
  for (const [kind, findingKinds] of ALERTING_FINDINGS) {
    const subjects = conditionsAmong(resolved, findingKinds).map(({ subject }) => subject);
    await endAlerts(tx, kind, subjects);
  }
};
