import { z } from "zod";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached, openProduct } from "#app/core/product-db/open.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { takes } from "../product/field-changes.ts";
import type { PlannedWrite } from "../product/planned-write.ts";
import { repairable } from "../product/planner.ts";
import { commandFor, describeCommand } from "./edits.ts";
import type { RepairPreview } from "./preview.ts";
import { type Reconciled, type Request, reasonsFor, reconcile } from "./reconcile.server.ts";
import { CHANGED_SINCE, fingerprintOf } from "./write.server.ts";
import { writeMode } from "./write-mode.ts";

export const repairInput = z.strictObject({
  /** From a preview. Without it, whatever is wrong at this moment is repaired. */
  fingerprint: z.string().max(100).optional(),
  reason: freeText(500).optional(),
});

export const repairResult = z.object({
  account: z.string(),
  changes: z.array(z.object({ column: z.string(), from: z.unknown(), to: z.unknown() })),
  /** Differences in columns that the statement does not write. */
  remaining: z.array(z.string()),
});

/** What a repair would write, from fresh reads of Stripe and the row. The product is only read. */
export async function previewRepair(
  inspector: Inspector,
  id: string,
): Promise<Outcome<RepairPreview>> {
  return asPerson(inspector, id, { actor: SYSTEM, approves: () => false }, async (proposal) => {
    const { seen, decision, stripeError } = proposal;
    const write = writeOf(proposal);
    const warnings = [
      decision.action === "write" && decision.warning,
      stripeError && `${stripeError.message} These values come from Stripe's last known state.`,
      write?.purpose === "override" && "The row is put back as it is now when the override ends.",
    ];

    return succeed({
      account: seen.account.accountId,
      differences: reasonsFor(seen),
      changes: changesOf(write),
      takesAccessAway: write?.changes.some(takes) ?? false,
      statement: await statementFor(inspector, proposal),
      obstacle: obstacleTo(inspector, proposal),
      warning: warnings.filter(Boolean).join(" ") || null,
      fingerprint: fingerprintOf(seen),
    });
  });
}

export function repairAccount(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { fingerprint, reason }: z.output<typeof repairInput>,
): Promise<Outcome<z.output<typeof repairResult>>> {
  function objectionTo(proposal: Reconciled): string | null {
    if (fingerprint && fingerprint !== fingerprintOf(proposal.seen)) return CHANGED_SINCE;

    const warning =
      proposal.decision.action === "write" && !fingerprint && proposal.decision.warning;
    const unwarned =
      warning &&
      `${warning} To repair it all the same, preview the repair and send its fingerprint.`;
    return obstacleTo(inspector, proposal) ?? (unwarned || null);
  }

  const person = {
    actor,
    reason,
    approves: (proposal: Reconciled): boolean => !objectionTo(proposal),
  };
  return asPerson(inspector, id, person, async (result) => {
    if (!result.written) return refuse("conflict", objectionTo(result) ?? CHANGED_SINCE);
    return succeed({
      account: result.seen.account.accountId,
      changes: changesOf(writeOf(result)),
      remaining: repairable(result.seen).map(({ summary }) => summary),
    });
  });
}

async function asPerson<T>(
  inspector: Inspector,
  id: string,
  person: Request["person"],
  answer: (result: Reconciled) => Promise<Outcome<T>>,
): Promise<Outcome<T>> {
  const catalog = await catalogInForce(inspector);
  if (!isAttached(inspector, catalog)) {
    const message =
      "No product database is attached. Set PRODUCT_DATABASE_URL, and add `product` to inspector.yaml.";
    return refuse("conflict", message);
  }

  const found = await requireAccount(inspector, id);
  if (!found.ok) return found;

  try {
    return await answer(await reconcile(inspector, catalog, found.value.accountId, { person }));
  } catch (error) {
    if (!isProductError(error)) throw error;
    return error.kind === "conflict"
      ? refuse("conflict", CHANGED_SINCE)
      : refuse("unavailable", error.message);
  }
}

/** What was decided on, or else what would have put the row right. */
const writeOf = ({ seen, decision }: Reconciled): PlannedWrite | null =>
  decision.action === "write" ? decision.write : seen.write;

const changesOf = (write: PlannedWrite | null): RepairPreview["changes"] =>
  write?.changes.map(({ column, from, to }) => ({ column, from, to })) ?? [];

async function statementFor(
  inspector: Inspector,
  proposal: Reconciled,
): Promise<RepairPreview["statement"]> {
  const { seen } = proposal;
  const write = writeOf(proposal);
  if (!write || !writeMode(inspector, seen.catalog)) return null;

  // Edits are undone from their own record, column by column.
  if (write.purpose === "restore" && seen.stored.loans.some(({ loan }) => loan.edits)) return null;

  const { source } = await openProduct(inspector, seen.catalog, { address: "write" });
  return describeCommand(commandFor(seen, source, write));
}

function obstacleTo(inspector: Inspector, proposal: Reconciled): string | null {
  const { seen, decision } = proposal;
  if (decision.action === "refuse" || decision.action === "release") return decision.reason;

  if (decision.action !== "write") {
    return seen.observations[0]
      ? `Writing the row would not fix this. ${seen.observations[0].summary}`
      : "The product's row agrees with the entitlement, so there is nothing to repair.";
  }
  if (!writeMode(inspector, seen.catalog)) {
    const values = decision.write.changes.map(
      ({ column, to }) => `${column} to ${JSON.stringify(to)}`,
    );
    return `In the product's database, set ${values.join(", ")} for account ${seen.account.accountId}. To repair from here, set PRODUCT_WRITE_DATABASE_URL and add product.write to inspector.yaml.`;
  }
  if (
    !seen.account.product &&
    !/\b(insert|merge)\b/i.test(seen.catalog.product?.write?.sql ?? "")
  ) {
    return "The product has no row to update. Restore the account there, or link its customer to the right account.";
  }
  return null;
}
