import { expect } from "vitest";
import { addNote } from "#app/core/accounts/notes/notes.server.ts";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { advanceScan } from "#app/features/drift/scan/run.server.ts";
import { DAY, HOUR, startOf } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { inviteStaff } from "#app/platform/staff/add-staff.server.ts";
import { decisionDrops } from "#db/schema/decisions.ts";
import { heldDowngrades } from "#db/schema/product.ts";
import { sightings } from "#db/schema/scans.ts";
import { buyDuringOutage, eventsOf } from "#test/features/webhooks/outage.ts";
import { startWithHandler } from "#test/features/webhooks/replay/sample-handler.ts";
import { codeFor } from "#test/platform/staff/authenticator-app.ts";
import { PASSWORD, signedIn, signIn, visitor } from "#test/support/console.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";

export const ACCOUNTS = ["paying", "locked", "trialling", "unlocked", "unread", "unknown"];

/** A small installation in mid-flight, with rows in every table. A new table needs a step here. */
export async function stageInstallation() {
  // It refuses everything, so that messages are left waiting.
  const receiver = Object.assign(await startReceiver(), { status: 503 });
  const app = await startWithHandler({
    env: { ALERT_WEBHOOK_URL: receiver.url, ALERT_WEBHOOK_SECRET: SIGNING_SECRET },
  });

  await stageAccounts(app);
  await stageReplays(app);
  const staff = await stageStaff(app);
  await app.runJob("announce_alerts");
  await buyDuringOutage(app, ["unread"]);
  await app.stop();

  // With no worker from here on, what is unfinished stays so.
  const stilled = await app.startAnother({ worker: false });
  await stageUnfinishedWork(stilled);
  return { app: stilled, staff };
}

async function stageAccounts(app) {
  await app.subscribe("paying", { quantity: 4 }, "price_team", { quantity: 4 });
  await app.subscribe("trialling", { status: "trialing" }, "price_pro", { trialDays: 14 });
  await app.subscribe("locked", { plan: "free", status: null }, "price_pro", {
    subscriptionMetadata: { account_id: "locked" },
  });

  await app.api.put("/accounts/unlocked", { name: "Müller's Sample Café" });
  await app.api.post("/overrides", {
    account: "unlocked",
    feature: "sso",
    reason: "A pilot",
    expiresAt: app.clock.in(7 * DAY),
  });
  await addNote(app.inspector, COMMAND_LINE, "locked", 'Wrote in:\n"I paid; it\'s locked" \\ 鍵');

  const decisions = [{ account: "locked", feature: "export", allowed: false, gate: "button" }];
  await app.api.post("/decisions", { decisions });
  await decisionLog(app.inspector).flush();
  await app.compare();
  await app.settle();
}

async function stageReplays(app) {
  const [{ id }] = await eventsOf(app, "account=locked&type=invoice.paid");
  await app.api.post(`/events/${id}/replay`, { target: "product" });
  await app.api.post("/replays", { account: "paying" });
  await fetch(`${app.url}/webhooks/stripe`, { method: "POST", body: "unsigned" });
  await app.settle();
}

async function stageStaff(app) {
  const admin = await signedIn(app, "admin");
  const { body } = await admin.submit("/security", "beginAuthenticator", { current: PASSWORD });
  const authenticatorKey = new URL(body.value.totpURI).searchParams.get("secret");
  await admin.submit("/security", "confirmAuthenticator", { code: codeFor(authenticatorKey) });

  await signIn(visitor(app), admin.email);
  await inviteStaff(app.inspector, COMMAND_LINE, { email: "new@example.com", role: "support" });
  return { email: admin.email, password: PASSWORD, authenticatorKey };
}

async function stageUnfinishedWork({ inspector }) {
  const { db, now } = inspector;

  // Written directly, since only a long outage or a mass cancellation would cause them.
  await db.insert(decisionDrops).values({ hour: startOf(HOUR, now()), allows: 3, denials: 1 });
  await db.insert(heldDowngrades).values({ accountId: "locked", heldAt: now() });

  await requestScan(inspector, COMMAND_LINE);
  await expect
    .poll(async () => {
      await advanceScan.run(inspector, {});
      return db.$count(sightings);
    })
    .toBeGreaterThan(0);
}
