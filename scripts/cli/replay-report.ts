import type { AccessChange, AccessSummary } from "#app/features/webhooks/access-change.ts";
import type { ProductReplay } from "#app/features/webhooks/replay/product-delivery.ts";
import {
  type CustomerResult,
  changedIn,
  type DryRun,
  describeRow,
  describeSize,
  type ReplayRun,
} from "#app/features/webhooks/replay/replay.ts";
import { plural } from "#app/platform/lib/text.ts";

const describeAccess = (standing: AccessSummary | null): string =>
  standing ? `${standing.planName ?? "no plan"} (${standing.source ?? "no source"})` : "no record";

const changeLines = ({ account, before, after, features }: AccessChange): string[] => [
  `${account}: ${describeAccess(before)} -> ${describeAccess(after)}`,
  ...features.map((one) => `  ${one.name}: ${one.before} -> ${one.after}`),
];

const resultLines = (result: CustomerResult): string[] =>
  result.outcome === "failed"
    ? [`${result.customer}: failed. ${result.reason}`]
    : [...changedIn(result).flatMap(changeLines), ...(result.rows ?? []).map(describeRow)];

export function describeDryRun(dryRun: DryRun): string {
  const accounts = plural(dryRun.results.flatMap(changedIn).length, "account");
  return [
    ...dryRun.results.flatMap(resultLines),
    `Dry run: ${describeSize(dryRun)}. ${accounts} would change. Nothing was written.`,
  ].join("\n");
}

export function describeRun(run: ReplayRun, results: CustomerResult[]): string {
  const state = run.status === "cancelled" ? `cancelled after ${run.done}` : run.status;
  return [
    ...results.flatMap(resultLines),
    `Replay ${run.id} ${state}: ${describeSize(run)}.`,
    `${plural(run.changed, "account")} changed; ${plural(run.failed, "customer")} failed.`,
  ].join("\n");
}

export function describeProductReplay({ warning, delivery, row }: ProductReplay): string {
  const answer = delivery?.httpStatus ? `The product answered ${delivery.httpStatus}. ` : "";
  return [
    warning && `Warning: ${warning}`,
    delivery ? `${answer}${delivery.answer}`.trim() : "Dry run: nothing was sent.",
    row.summary,
  ]
    .filter(Boolean)
    .join("\n");
}
