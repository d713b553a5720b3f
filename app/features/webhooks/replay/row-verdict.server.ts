import { setTimeout as sleep } from "node:timers/promises";
import {
  type AccountPreview,
  previewReads,
  type UnsavedRead,
} from "#app/core/accounts/preview.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { readProductAccount } from "#app/core/product-db/read.server.ts";
import { assessAccount } from "#app/features/drift/product/assess.server.ts";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { accessIn } from "#app/features/drift/repair/describe-row.ts";
import { reconcileLater } from "#app/features/drift/repair/jobs.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { RowVerdict } from "./product-delivery.ts";

/** Many handlers answer first and write afterwards, so a wrong row gets a few more looks. */
const PAUSES_MS = [250, 750, 1500];

const unknown = (summary: string): RowVerdict => ({ state: "unknown", summary });

/** Compares the product's row with a fresh read of Stripe, not with our record. Writes nothing. */
export async function judgeRow(
  inspector: Inspector,
  present: UnsavedRead | null,
): Promise<RowVerdict> {
  if (!present) return unknown("No customer could be read from Stripe to compare a row with.");

  const previews = await previewReads(inspector, [present]);
  const verdicts = await Promise.all(previews.map((account) => judgeAccount(inspector, account)));
  return (
    verdicts.find(({ state }) => state === "wrong") ??
    verdicts[0] ??
    unknown("The customer pays for no account.")
  );
}

export async function judgeRowAfterDelivery(
  inspector: Inspector,
  present: UnsavedRead | null,
  wasAccepted: boolean,
): Promise<RowVerdict> {
  let verdict = await judgeRow(inspector, present);
  if (!wasAccepted || !present) return verdict;

  for (const pause of PAUSES_MS) {
    if (verdict.state !== "wrong") break;
    await sleep(pause);
    verdict = await judgeRow(inspector, present);
  }

  // So that a finding about the row resolves now, rather than at the next scan.
  for (const { accountId } of await previewReads(inspector, [present])) {
    await reconcileLater(inspector, accountId, 0);
  }
  return verdict;
}

async function judgeAccount(
  inspector: Inspector,
  { accountId, facts }: AccountPreview,
): Promise<RowVerdict> {
  const reading = await readProductAccount(inspector, accountId);
  if (reading.state === "not_configured") return unknown("No product database is attached.");
  if (reading.state === "unreachable") return unknown(reading.problem);
  if (reading.state === "no_row") return unknown(`The product has no row for ${accountId}.`);

  const catalog = await catalogInForce(inspector);
  const seen = await assessAccount(inspector, catalog, accountId, reading.account, { facts });
  const has = accessIn(seen);
  const errors = seen.observations.filter(({ kind }) => REPAIRABLE_KINDS.includes(kind));

  return errors.length > 0
    ? { state: "wrong", has, summary: errors.map(({ summary }) => summary).join(" ") }
    : {
        state: "right",
        has,
        summary: `Your app agrees with Stripe${has ? `, and gives ${accountId} ${has}` : ""}.`,
      };
}
