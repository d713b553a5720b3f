import { z } from "zod";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isProductError } from "#app/core/product-db/connection.server.ts";
import { isAttached } from "#app/core/product-db/source.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type Assessment, recordFindings } from "../product/assess.server.ts";
import { lookAtAccount, readStripeFor } from "../product/examine.server.ts";
import { changesFor, type RepairPreview, repairable, statementFor } from "./preview.ts";
import { CHANGED_SINCE, fingerprintOf, writeRow } from "./write.server.ts";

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

interface Plan {
  catalog: Catalog;
  seen: Assessment;
  preview: RepairPreview;
}

/** What a repair would write, from fresh reads of Stripe and the row. The product is only read. */
export function previewRepair(inspector: Inspector, id: string): Promise<Outcome<RepairPreview>> {
  return withPlan(inspector, id, async ({ seen, preview }) => {
    // Someone who has set the values by hand looks here to see whether it worked.
    if (seen.product) await recordFindings(inspector, [seen], "standing");
    return succeed(preview);
  });
}

export function repairAccount(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { fingerprint, reason }: z.output<typeof repairInput>,
): Promise<Outcome<z.output<typeof repairResult>>> {
  return withPlan(inspector, id, async ({ catalog, seen, preview }) => {
    if (fingerprint && fingerprint !== preview.fingerprint)
      return refuse("conflict", CHANGED_SINCE);
    if (preview.obstacle) return refuse("conflict", preview.obstacle);

    const result = await writeRow(inspector, catalog, seen, {
      actor,
      action: "product.repaired",
      reason: reason ?? preview.differences.join(" "),
    });
    if (result.state !== "written") return refuse("conflict", result.problem);
    return succeed({
      account: seen.accountId,
      changes: preview.changes,
      remaining: result.remaining,
    });
  });
}

async function withPlan<T>(
  inspector: Inspector,
  id: string,
  use: (plan: Plan) => Promise<Outcome<T>>,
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
    return await use(await planRepair(inspector, catalog, found.value.accountId));
  } catch (error) {
    if (!isProductError(error)) throw error;
    return refuse("unavailable", error.message);
  }
}

async function planRepair(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
): Promise<Plan> {
  const first = await lookAtAccount(inspector, catalog, accountId);
  const stripeProblem = await readStripeFor(inspector, first, "staff").then(
    () => null,
    (error: unknown) => {
      if (!isStripeFailure(error)) throw error;
      return error.message;
    },
  );

  const seen = await lookAtAccount(inspector, catalog, accountId);
  const differences = repairable(seen).map(({ summary }) => summary);
  const isWritable = Boolean(inspector.settings.PRODUCT_WRITE_DATABASE_URL);

  const draft = {
    account: accountId,
    differences,
    changes: differences.length > 0 ? changesFor(seen) : [],
    takesAccessAway: differences.length > 0 && seen.isDowngrade,
    statement: isWritable ? statementFor(catalog, seen) : null,
    warning: stripeProblem && `${stripeProblem} These values come from Stripe's last known state.`,
    fingerprint: fingerprintOf(seen.product, seen),
  };
  return { catalog, seen, preview: { ...draft, obstacle: obstacleTo(draft, seen) } };
}

function obstacleTo(draft: Omit<RepairPreview, "obstacle">, seen: Assessment): string | null {
  if (draft.differences.length === 0) {
    return seen.observations[0]
      ? `Writing the row would not mend this. ${seen.observations[0].summary}`
      : "The product's row agrees with the entitlement, so there is nothing to repair.";
  }

  if (!draft.statement) {
    const values = draft.changes.map(({ column, to }) => `${column} to ${JSON.stringify(to)}`);
    return `In the product's database, set ${values.join(", ")} for account ${draft.account}. To repair from here, set PRODUCT_WRITE_DATABASE_URL and add product.write to inspector.yaml.`;
  }
  if (!seen.product && !/\b(insert|merge)\b/i.test(draft.statement.sql)) {
    return "The product has no row to update. Restore the account there, or link its customer to the right account.";
  }
  if (draft.takesAccessAway && draft.warning) {
    return "Access is not taken away while Stripe cannot confirm that nothing has been paid.";
  }
  return null;
}
