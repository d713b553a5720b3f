import { and, desc, eq, isNull } from "drizzle-orm";
import type { Finding } from "#app/features/findings/lifecycle.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { findings } from "#db/schema/findings.ts";
import type { Decision } from "./decision.ts";
import { listDecisions } from "./list.server.ts";

const RECENT_DAYS = 7;
const MAX_DENIALS = 20;

interface OpenDisagreement {
  gate: string;
  feature: string;
  /** What the gate answered: false where it locks out someone who is entitled. */
  allowed: boolean;
  finding: Finding;
}

export interface GateEvidence {
  /** Newest first: ours, and those that the product reported. */
  denials: Decision[];
  disagreements: OpenDisagreement[];
}

/** What an account has lately run into, for one feature or for all. */
export async function gateEvidence(
  inspector: Inspector,
  account: string,
  feature?: string,
): Promise<GateEvidence> {
  const { data: denials } = await listDecisions(inspector, {
    ...firstPage(MAX_DENIALS),
    account,
    feature,
    allowed: false,
    since: later(inspector.now(), -RECENT_DAYS * DAY),
  });

  const open = await inspector.db
    .select()
    .from(findings)
    .where(
      and(
        eq(findings.accountId, account),
        eq(findings.kind, "gate_disagrees"),
        isNull(findings.resolvedAt),
      ),
    )
    .orderBy(desc(findings.lastSeenAt));

  const disagreements = open.map(disagreementOf);
  return {
    denials,
    disagreements: disagreements.filter((one) => !feature || one.feature === feature),
  };
}

function disagreementOf(finding: Finding): OpenDisagreement {
  const { gate, feature, allowed } = finding.values.product ?? {};
  return { gate: String(gate), feature: String(feature), allowed: allowed === true, finding };
}
