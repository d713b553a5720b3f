import { findPlan, planInWords } from "#app/core/catalog/catalog.ts";
import type { Access, SourceKind } from "#app/core/entitlements/entitlement.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { andList } from "#app/platform/lib/text.ts";
import { formatDate } from "#app/platform/ui/time-format.ts";
import type { CaseFile } from "./case-file.ts";

const SOURCE_WORDS: Record<SourceKind, string> = {
  plan: "paid for",
  addon: "through an add-on",
  external: "granted outside Stripe",
  trial: "on trial",
  grace: "in grace",
  override: "by a temporary unlock",
  default: "the default plan",
};

/** Such as " on 31 Jan 2030", to follow a phrase; nothing if there is no such time. */
export const dated = ({ timeZone }: CaseFile, lead: string, time: IsoTime | null): string =>
  time ? `${lead} ${formatDate(time, timeZone)}` : "";

export function describeAccess(file: CaseFile, access: Access): string {
  const { source, until } = access;
  const how = source ? `, ${SOURCE_WORDS[source]}` : "";
  return `${planInWords(file.catalog, access)}${how}${dated(file, ", until", until)}`;
}

/** For staff only, since it quotes the product's reason. */
export function describeOutsideAccess(file: CaseFile): string | null {
  if (!file.outsideAccess) return null;

  const { kind, plan, reason, until } = file.outsideAccess;
  const name = findPlan(file.catalog, plan)?.name;
  const end = dated(file, ", until", until);
  if (kind === "trial") {
    return `The product keeps a trial${name ? ` of ${name}` : ""} for this account, outside Stripe${end}.`;
  }
  const why = reason ? ` Its reason is "${reason}".` : "";
  return `The product gives this account ${name ?? "access"} from outside Stripe${end}.${why}`;
}

export const namesOf = (named: { name: string }[]): string =>
  andList(named.map(({ name }) => name));
