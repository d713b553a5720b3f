import { findFeature } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { listDecisions } from "#app/features/decisions/list.server.ts";
import { openCase } from "#app/features/diagnosis/case.ts";
import type { CaseFile } from "#app/features/diagnosis/case-file.ts";
import { diagnose } from "#app/features/diagnosis/diagnose.ts";
import { inquire } from "#app/features/diagnosis/diagnose-account.server.ts";
import type { Diagnosis } from "#app/features/diagnosis/diagnosis.ts";
import { tabularEvidence } from "#app/features/diagnosis/evidence/evidence.ts";
import { findLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { firstPage, MAX_PAGE_SIZE } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Comparison, compareSides } from "./comparison.ts";
import { type Experience, liveExperience } from "./experience.ts";
import { type Withheld, withheldFeatures } from "./withheld.ts";

const USAGE_DAYS = 30;

export interface Usage {
  used: number;
  /** Set if it is what a check last reported, since the product's row has none. */
  checkedAt: IsoTime | null;
}

/** What the page shows once Stripe and the product have been read afresh. */
export interface Live {
  /** Of the feature that was chosen. All else is about the account as a whole. */
  diagnosis: Diagnosis;
  tone: Diagnosis["tone"];
  title: string;
  experience: Experience | null;
  comparison: Comparison;
  /** Both by feature. */
  usage: Record<string, Usage>;
  withheld: Record<string, Withheld>;
}

/** A feature that the catalogue lacks, as in an old link, counts as none. */
export async function loadLive(
  inspector: Inspector,
  id: string,
  featureKey: string,
  timeZone: string,
): Promise<Outcome<Live>> {
  const catalog = await catalogInForce(inspector);
  const inquiry = await inquire(inspector, catalog, id, timeZone);
  if (!inquiry.ok) return inquiry;

  const { file, compared } = inquiry.value;
  const [lockout, usage] = await Promise.all([
    findLockedOut(inspector, file.accountId),
    usageOf(inspector, file),
  ]);

  const c = openCase(file);
  const whole = diagnose(file);
  const feature = findFeature(catalog, featureKey);
  const diagnosis = feature ? diagnose({ ...file, feature }) : whole;
  const inTable = tabularEvidence(c);

  return succeed({
    diagnosis: {
      ...diagnosis,
      evidence: diagnosis.evidence.filter((line) => !inTable.includes(line)),
    },
    // Red is kept for a customer who is kept out. One who is billed twice still has access.
    tone: whole.tone === "danger" ? "warning" : whole.tone,
    title: whole.title,
    experience: liveExperience(c, whole.cause, lockout),
    comparison: compareSides(c, inquiry.value),
    usage,
    withheld: withheldFeatures(c, compared?.rows[0]),
  });
}

async function usageOf(inspector: Inspector, file: CaseFile): Promise<Live["usage"]> {
  const { catalog, accountId: account, now } = file;
  const recent = { ...firstPage(MAX_PAGE_SIZE), account, since: later(now, -USAGE_DAYS * DAY) };

  async function ofLimit(feature: string): Promise<[string, Usage][]> {
    const inRow = file.usage[feature];
    if (typeof inRow === "number") return [[feature, { used: inRow, checkedAt: null }]];

    const { data } = await listDecisions(inspector, { ...recent, feature });
    return data
      .flatMap(({ usage, at }): [string, Usage][] =>
        usage === null ? [] : [[feature, { used: usage, checkedAt: at }]],
      )
      .slice(0, 1);
  }

  const limits = catalog.features.filter(({ type }) => type === "limit");
  return Object.fromEntries((await Promise.all(limits.map(({ key }) => ofLimit(key)))).flat());
}
