// The console's answer to a change of an override: what was done, and what the customer now has.
import type { Carried } from "#app/features/reach/carry.server.ts";
import { announce } from "#app/features/reach/notice.ts";
import { resultNotices } from "#app/features/reach/notices.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Announcement } from "#app/platform/ui/action-result.ts";
import { formatDateTime } from "#app/platform/ui/time-format.ts";
import type { Override } from "./override.ts";
import { noticeOfList } from "./reach.server.ts";
import { noticeOfReach } from "./reach.ts";
import { concernsRow } from "./to-product.server.ts";

export async function announceOverride(
  inspector: Inspector,
  done: Outcome<Carried<Override>>,
  timeZone?: string,
): Promise<Outcome<Announcement>> {
  if (!done.ok) return done;
  const { value: override, rows } = done.value;
  const { account, description, expiresAt, endedAt, approvedAt } = override;

  const until = timeZone
    ? formatDateTime(expiresAt, timeZone)
    : `${formatDateTime(expiresAt, "UTC")} UTC`;
  const ended = approvedAt ? `Revoked: ${description}.` : "Withdrawn.";
  const lead = endedAt ? ended : `${verbFor(override)}: ${description} until ${until}.`;

  if (concernsRow(override))
    return succeed(announce(lead, await resultNotices(inspector, account, rows)));
  return succeed(announce(lead, endedAt ? [] : [noticeOfReach(override)]));
}

export async function announceList(
  inspector: Inspector,
  done: Outcome<Carried<{ data: Override[] }>>,
): Promise<Outcome<Announcement>> {
  if (!done.ok) return done;
  const { data } = done.value.value;
  const [first] = data;
  if (!first) throw new Error("The overrides were not stored.");

  const lead = `${verbFor(first)}: ${first.description} for ${plural(data.length, "account")}.`;
  return succeed(announce(lead, [await noticeOfList(inspector, first)]));
}

function verbFor({ status, approvedBy, supersedes, requestedExpiresAt, effect }: Override): string {
  if (status === "pending_approval") return "Sent for approval";
  if (approvedBy) return requestedExpiresAt ? "Shortened and approved" : "Approved";
  if (supersedes) return "Extended";
  if (status === "scheduled") return "Scheduled";
  return effect.type === "block" ? "In force" : "Granted";
}
