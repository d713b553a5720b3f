// Which findings share a cause and a start. Pure.
import type { Onset } from "#app/features/findings/onset.ts";
import { ascending, distinct, groupBy } from "#app/platform/lib/groups.ts";
import { HOUR, type IsoTime } from "#app/platform/lib/instants.ts";
import { EFFECT_OF, type IncidentKind } from "./effect.ts";

export interface DatedFinding {
  id: string;
  accountId: string;
  kind: IncidentKind;
  incidentId: string | null;
  onset: Onset & { at: IsoTime };
}

export interface Grouping {
  /** The incident that these findings join. Null if they make a new one. */
  incidentId: string | null;
  findings: DatedFinding[];
}

interface Cause {
  key: string;
  /** After a longer pause, the same symptom is another incident. */
  maxGap: number;
}

/** A scan finds whatever has gathered since the last one, so more of those can coincide by chance. */
const MIN_ACCOUNTS = { withEvent: 3, without: 5 };

const BETWEEN_EVENTS = 6 * HOUR;

function causesOf({ kind, onset: { event, price } }: DatedFinding): Cause[] {
  const effect = EFFECT_OF[kind];
  if (effect === "unmapped") return [{ key: `price ${price}`, maxGap: Number.POSITIVE_INFINITY }];
  if (!event) return [{ key: `no event, ${effect}`, maxGap: HOUR }];

  // An endpoint that is down misses every type of event, and so explains every effect at once.
  const keys = [`event, ${effect}`, ...(event.isUndelivered ? ["undelivered"] : [])];
  return keys.map((key) => ({ key, maxGap: BETWEEN_EVENTS }));
}

/** Says where the findings that are in no incident belong. Those that are in one never move. */
export function groupFindings(findings: DatedFinding[]): Grouping[] {
  return connected(findings.toSorted(ascending(({ onset }) => onset.at))).flatMap((group) => {
    const incidentId = group.findLast((one) => one.incidentId)?.incidentId ?? null;
    const joining = group.filter((one) => !one.incidentId);
    return joining.length > 0 && (incidentId || isEnough(joining))
      ? { incidentId, findings: joining }
      : [];
  });
}

function isEnough(group: DatedFinding[]): boolean {
  const least = group.some(({ onset }) => onset.event) ? "withEvent" : "without";
  return distinct(group.map(({ accountId }) => accountId)).length >= MIN_ACCOUNTS[least];
}

/** Chains each finding to the one before it that has the same cause. Keeps their order. */
function connected(inOrder: DatedFinding[]): DatedFinding[][] {
  const mergedInto = new Map<DatedFinding, DatedFinding>();
  function rootOf(finding: DatedFinding): DatedFinding {
    let root = finding;
    for (let next = mergedInto.get(root); next; next = mergedInto.get(root)) root = next;
    return root;
  }

  const lastWith = new Map<string, DatedFinding>();
  for (const finding of inOrder) {
    for (const { key, maxGap } of causesOf(finding)) {
      const last = lastWith.get(key);
      lastWith.set(key, finding);
      if (!last || Date.parse(finding.onset.at) - Date.parse(last.onset.at) > maxGap) continue;

      const [earlier, own] = [rootOf(last), rootOf(finding)];
      if (earlier !== own) mergedInto.set(own, earlier);
    }
  }
  return [...groupBy(inOrder, rootOf).values()];
}
