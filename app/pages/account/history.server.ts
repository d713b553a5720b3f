import { z } from "zod";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Change, changesIn } from "./changes.ts";
import { asOfQuery, type Subject } from "./subject.server.ts";
import { versionsUpTo } from "./versions.server.ts";

const VERSIONS_A_PAGE = 25;

export const historyQuery = asOfQuery.extend({
  /** The newest version to show. */
  version: z.coerce.number().int().min(1).optional(),
});

interface History {
  /** Newest first. */
  changes: Change[];
  /** The `version` of the next page; null on the last. */
  older: number | null;
}

export async function loadHistory(
  inspector: Inspector,
  { accountId, catalog, version, moment }: Subject,
  newest = Number.POSITIVE_INFINITY,
): Promise<History> {
  const latest = version?.version ?? 0;
  const last = Math.min(newest, latest);
  const older = last - VERSIONS_A_PAGE;

  // One more on each side: the "before" of the oldest, and the time when the newest was replaced.
  const upTo = Math.min(last + 1, latest);
  const versions = await versionsUpTo(inspector, accountId, upTo, VERSIONS_A_PAGE + 2);

  return {
    changes: changesIn(catalog, versions, moment)
      .filter((change) => change.version > older && change.version <= last)
      .reverse(),
    older: older > 0 ? older : null,
  };
}
