import { isDeepStrictEqual } from "node:util";
import { lockAccounts, writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { reconcileFindings } from "#app/features/findings/lifecycle.server.ts";
import { storableJson } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { agreements, productGrants } from "#db/schema/product.ts";
import { type Assessment, findingFor, newObservations, ownObservations } from "./assessment.ts";
import { PRODUCT_KINDS, REPAIRABLE_KINDS } from "./kinds.ts";
import { PRODUCT_LINK } from "./link.server.ts";
import { isMappingInDoubt } from "./mapping-trust.server.ts";

/** A value that could not be read may hide the very thing that we hold a record of. */
const isWhole = ({ account }: Assessment): boolean => !account.product?.unreadable.length;

/** Refreshes the findings that stand and resolves the rest. It opens one only if `mayRaise`. */
export async function recordFindings(
  inspector: Inspector,
  assessments: Assessment[],
  mayRaise: (seen: Assessment) => boolean = () => false,
): Promise<void> {
  const accusing = assessments.find(
    (seen) => mayRaise(seen) && newObservations(seen).some(({ doubt }) => !doubt),
  );
  const onlyQuestions = accusing && (await isMappingInDoubt(inspector, accusing.catalog));

  const observedIn = (seen: Assessment): Observation[] => [
    // An override must not end an acknowledgement, which is what keeps the row from being written.
    ...(seen.stored.findings.length > 0 ? ownObservations(seen) : []).filter(
      (one) =>
        one.kind === "access_without_payment" && findingFor(seen, one)?.status === "acknowledged",
    ),
    ...seen.observations.filter(
      (one) => findingFor(seen, one) || (mayRaise(seen) && (one.doubt || !onlyQuestions)),
    ),
  ];

  const observed = assessments.flatMap(observedIn);
  const accountIds = assessments
    .filter((seen) => seen.stored.findings.length > 0 && isWhole(seen))
    .map(({ account }) => account.accountId);
  if (observed.length === 0 && accountIds.length === 0) return;

  await transact(inspector, (tx) =>
    reconcileFindings(tx, { accountIds, kinds: PRODUCT_KINDS }, observed),
  );
}

/** Notes that the row was right just now, so that no earlier event is blamed for later drift. */
export async function recordAgreement({ db }: Inspector, seen: Assessment): Promise<void> {
  const { account, observations, now: at } = seen;
  const differs = observations.some(({ kind }) => REPAIRABLE_KINDS.includes(kind));
  if (differs || !account.product || !isWhole(seen)) return;

  await db
    .insert(agreements)
    .values({ accountId: account.accountId, at })
    .onConflictDoUpdate({ target: agreements.accountId, set: { at } });
}

/** Stores what the rows declare with `granted_by` and `trial_end`, so that checks answer from it. */
export async function recordGrants(inspector: Inspector, assessments: Assessment[]): Promise<void> {
  const changed = assessments
    .filter(
      (seen) => isWhole(seen) && !isDeepStrictEqual(storableJson(seen.grants), seen.stored.grants),
    )
    .map(({ account, grants }) => ({ accountId: account.accountId, grants: storableJson(grants) }));
  if (changed.length === 0) return;

  const ids = changed.map(({ accountId }) => accountId);
  const declared = changed.filter(({ grants }) => grants.length > 0);

  await transact(inspector, async (tx) => {
    await lockAccounts(tx, ids);
    await tx.db.delete(productGrants).where(isAnyOf(productGrants.accountId, ids));
    if (declared.length > 0) await tx.db.insert(productGrants).values(declared);
    await writeEntitlements(tx, ids, PRODUCT_LINK);
  });
}
