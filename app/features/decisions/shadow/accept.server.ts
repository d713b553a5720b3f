import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { recordForChecks, verdictOn } from "#app/core/entitlements/check.server.ts";
import type { Lookup } from "#app/core/entitlements/records.server.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { HOUR, later, SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Entry } from "../decision.ts";
import { decisionLog } from "../log.server.ts";
import { gateSubject, OTHER_GATES } from "../series-names.ts";
import { storeEntries } from "../store.server.ts";
import { trackGates } from "../tracked-gates.server.ts";
import { keptSince } from "../upkeep.server.ts";
import { describeDisagreement } from "./disagreement.ts";
import { loadHistories } from "./history.server.ts";
import { type PastRecord, recordAt, settlesAt } from "./history.ts";
import { judgeAccounts, type LatestAnswer, saveAnswers } from "./judge.server.ts";
import { disagrees, type Report } from "./report.ts";

const CLOCK_TOLERANCE = HOUR;

interface Received extends Report {
  at: Date;
  decisionId: string;
  lookup: Lookup;
}

/** Logs what the product's own gates answered, and compares each with the entitlement back then. */
export async function acceptReports(
  inspector: Inspector,
  reports: Report[],
): Promise<Outcome<{ accepted: number; expired: number }>> {
  const early = reports.findIndex(({ at }) => at && at > later(inspector.now(), CLOCK_TOLERANCE));
  if (early !== -1) {
    return refuse("invalid_request", `decisions.${early}.at: Is more than an hour in the future`);
  }

  const received = await receive(inspector, reports);
  if (received.length > 0) {
    // Comparing twice does no harm and logging twice does, so a retried request logs last.
    const entries = await transact(inspector, (tx) => compare(tx, received));
    await storeEntries(inspector, entries);
  }
  return succeed({ accepted: received.length, expired: reports.length - received.length });
}

async function receive(inspector: Inspector, reports: Report[]): Promise<Received[]> {
  const found = await Promise.all(
    reports.map(async (one) => ({ ...one, lookup: await recordForChecks(inspector, one.account) })),
  );
  const now = inspector.now();
  const cutoff = keptSince(await catalogInForce(inspector), now);

  return found.flatMap((report) => {
    // A time in the future would outrank every honest report until it came.
    const at = report.at && report.at < now ? report.at : now;
    const account = report.lookup.record?.accountId ?? report.account;
    if (at < cutoff) return [];
    return { ...report, account, at, decisionId: decisionLog(inspector).newId(at) };
  });
}

async function compare(tx: InTransaction, received: Received[]): Promise<Entry[]> {
  const accountIds = distinct(received.map(({ account }) => account));
  const catalog = await lockAccounts(tx, accountIds);
  const oldest = new Date(Math.min(...received.map(({ at }) => at.getTime())));
  const since = later(oldest, -catalog.drift.settle_seconds * SECOND);
  const histories = await loadHistories(tx, accountIds, since);
  const gates = await trackGates(
    tx,
    received.map(({ gate }) => gate),
  );

  const compared = received.map((report) =>
    compareOne(catalog, histories.get(report.account) ?? [], report, gates),
  );
  await saveAnswers(
    tx,
    compared.flatMap(({ latest }) => latest ?? []),
  );
  await judgeAccounts(tx, accountIds);
  return compared.map(({ entry }) => entry);
}

function compareOne(
  catalog: Catalog,
  history: PastRecord[],
  report: Received,
  trackedGates: Set<string>,
): { entry: Entry; latest?: LatestAnswer } {
  const { account, feature, gate, allowed, usage = null, amount = null, at } = report;
  const record = recordAt(history, at) ?? null;
  const lookup =
    history.length > 0
      ? { catalog: record?.catalog ?? report.lookup.catalog, record }
      : report.lookup;

  const ours = verdictOn(lookup, account, report, at);
  const verdict = { ...ours, allowed };
  const entry: Entry = { id: report.decisionId, decidedBy: "product", asked: report, verdict };
  // With no entitlement of that moment, there is nothing to disagree with.
  if (!record || ours.reason === "unknown_feature") return { entry };

  const subject = gateSubject(feature, trackedGates.has(gate) ? gate : OTHER_GATES);
  const judgement = disagrees(report, ours)
    ? {
        disagreement: describeDisagreement(record.catalog, report, ours),
        raiseAt: settlesAt(catalog, history, report, at),
      }
    : { disagreement: null, raiseAt: null };

  return {
    entry,
    latest: { accountId: account, subject, feature, at, allowed, usage, amount, ...judgement },
  };
}
