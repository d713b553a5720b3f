import type { Catalog } from "#app/core/catalog/catalog.ts";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type Role, whyForbidden } from "#app/platform/staff/permissions.ts";
import type { OverrideRow } from "#db/schema/overrides.ts";
import { runLength } from "./run-length.ts";
import { type Terms, YEAR } from "./terms.ts";
import { describeLength } from "./words.ts";

/** So that a mistake, revoked and granted again within the hour, is not held against anyone. */
const RUN_LEEWAY = HOUR;

export const daysAllowed = ({ overrides }: Catalog, role: Role | null): number =>
  role === "admin" ? overrides.admin_days : overrides.support_days;

/** Why these terms must wait for approval, or null if they need not. Over a year is refused. */
export function judgeTerms(
  catalog: Catalog,
  role: Role | null,
  terms: Terms,
  history: OverrideRow[],
): Outcome<string | null> {
  const own = terms.expiresAt.getTime() - terms.startsAt.getTime();
  const run = runLength(catalog, terms, history);

  const excessOver = (longest: number): string | null => {
    if (own > longest) return `This one lasts ${describeLength(own)} from its start.`;
    if (run <= longest + RUN_LEEWAY) return null;
    return `With the overrides next to it, this one makes ${describeLength(run)}.`;
  };

  const overYear = excessOver(YEAR);
  if (overYear) {
    return refuse("invalid_request", `An override lasts a year at most. ${overYear}`, "expiresAt");
  }

  const isAdmin = role === "admin";
  if (terms.effect.type === "block" && !isAdmin && catalog.overrides.support_blocks !== "direct") {
    return succeed("A block by support needs an admin's approval.");
  }

  const days = daysAllowed(catalog, role);
  const excess = excessOver(days * DAY);
  const who = isAdmin ? "An admin" : "Support";
  return succeed(excess && `${who} may grant up to ${plural(days, "day")}. ${excess}`);
}

export function whyCannotApprove(actor: Actor, request: OverrideRow): string | null {
  const own = "Nobody approves their own request, or one made with their key. Ask another admin.";
  return whyForbidden(actor.role, "approveOverrides") ?? (isCreator(actor, request) ? own : null);
}

function isCreator({ personId, keyId, name }: Actor, row: OverrideRow): boolean {
  if (personId) return personId === row.creatorPersonId;
  return keyId ? keyId === row.creatorKeyId : name === row.createdBy;
}

/** Covers extending too, which would make the block support's own to revoke. */
export function whyCannotChange({ role }: Actor, row: OverrideRow): string | null {
  const isAdminsBlock =
    row.effect.type === "block" && (row.creatorRole === "admin" || row.approvedBy !== null);

  if (isAdminsBlock && role !== "admin") {
    return "An admin placed or approved this block, so only an admin may change it.";
  }
  return whyForbidden(role, "override");
}
