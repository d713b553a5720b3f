import { inArray } from "drizzle-orm";
import { accountPath } from "#app/core/accounts/paths.ts";
import { incidentPath } from "#app/features/incidents/incident.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type Channel, defineChannel } from "../outgoing/channel.server.ts";
import { ALERT_KINDS, type Alert, type AlertMessage } from "./alert.ts";
import { slackBody } from "./slack.ts";

export const ALERT_CHANNELS = [
  defineChannel<Alert>({
    name: "slack_alerts",
    setting: "SLACK_WEBHOOK_URL",
    body: async (inspector, alert) => slackBody(await messageOf(inspector, alert)),
  }),
  defineChannel<Alert>({
    name: "webhook_alerts",
    setting: "ALERT_WEBHOOK_URL",
    secret: "ALERT_WEBHOOK_SECRET",
    body: async (inspector, alert) => ({
      type: `alert.${alert.kind}`,
      timestamp: alert.at,
      data: await messageOf(inspector, alert),
    }),
  }),
];

export const alertChannelsOn = (inspector: Inspector): Channel<Alert>[] =>
  ALERT_CHANNELS.filter((channel) => channel.isOn(inspector));

async function messageOf(inspector: Inspector, alert: Alert): Promise<AlertMessage> {
  const { kind, count, troubles, incident } = alert;
  const { PUBLIC_URL } = inspector.settings;
  const named = await inspector.db
    .select({ id: accounts.id, name: accounts.name })
    .from(accounts)
    .where(
      inArray(
        accounts.id,
        troubles.flatMap(({ accountId }) => accountId ?? []),
      ),
    );

  return {
    kind,
    title: incident?.headline ?? ALERT_KINDS[kind].title(count),
    mode: inspector.mode,
    url: PUBLIC_URL + (incident ? incidentPath(incident.id) : ALERT_KINDS[kind].path),
    count,
    incident: incident
      ? { id: incident.id, summary: `${incident.headline}. ${incident.cause}` }
      : null,
    items: troubles.map(({ accountId, detail }) => ({
      account: accountId,
      name: named.find(({ id }) => id === accountId)?.name ?? null,
      detail,
      url: accountId && PUBLIC_URL + accountPath(accountId),
    })),
  };
}

/** Sends at once and only once, so that whoever asked learns what the receiver said. */
export async function sendTestAlert(
  inspector: Inspector,
  actor: Actor,
): Promise<Outcome<undefined>> {
  const channels = alertChannelsOn(inspector);
  if (channels.length === 0) {
    return refuse("conflict", "Set SLACK_WEBHOOK_URL or ALERT_WEBHOOK_URL, and restart.");
  }

  const troubles = [{ accountId: null, detail: `${actor.name} sent this from the Setup page.` }];
  const alert: Alert = { kind: "test", at: inspector.now().toISOString(), count: 1, troubles };
  const answers = await Promise.all(
    channels.map(async (channel) => {
      const error = await channel.sendNow(inspector, alert);
      return error ? [`${channel.setting}: ${error}`] : [];
    }),
  );
  await transact(inspector, (tx) => recordAudit(tx, { actor, action: "alert.tested" }));

  const errors = answers.flat();
  return errors.length > 0 ? refuse("unavailable", errors.join(" ")) : succeed(undefined);
}
