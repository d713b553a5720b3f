import { z } from "zod";
import { capitalised, identifier, plural } from "#app/platform/lib/text.ts";
import { eventFilters, FAILURE_CAUSES } from "../event.ts";

const MAX_IDS = 1000;

/** Which events to replay. An event must meet every condition given. */
export const selectionFields = eventFilters.extend({
  ids: z.array(identifier).min(1).max(MAX_IDS).optional(),
  since: identifier.optional().describe("Failed events from this event on, itself included"),
});

export type Selection = z.output<typeof selectionFields>;

/** For people and the audit trail: "failed, type invoice.paid". Empty if nothing is selected. */
export function describeSelection(selection: Selection): string {
  const { ids, since, status, failure, origin, type, account, from, to } = selection;
  const words = [
    ids && plural(ids.length, "chosen event"),
    since && `failures since ${since}`,
    status && `${status} events`,
    failure && `failed because: ${FAILURE_CAUSES[failure].label}`,
    origin && (origin === "recovered" ? "recovered events" : "delivered events"),
    type && `type ${type}`,
    account && `account ${account}`,
    from && `from ${from.toISOString()}`,
    to && `before ${to.toISOString()}`,
  ]
    .filter(Boolean)
    .join(", ");

  return capitalised(words);
}
