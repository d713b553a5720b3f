import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type Agreement, isPoorAgreement } from "#app/core/product-db/agreement.ts";
import type { ProductSource } from "#app/core/product-db/database.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { countUnlinkedPayers } from "./absent.server.ts";
import { isMappingTrusted, rememberDoubt, rememberTrust } from "./mapping-trust.server.ts";
import { agreesWell, showsAccess, type Tally, whyPoor } from "./tally.ts";

/** What a whole pass over the product says of the mapping that read it. */
export interface MappingVerdict {
  /** Null if the query cannot show access. */
  agreement: Agreement | null;
  /** Confirmed findings about rows are held back. */
  doubtsRows: boolean;
  /** Findings about customers with no account are held back. */
  doubtsLinks: boolean;
  problems: string[];
}

const NO_ACCESS_SHOWN =
  "The product query does not say who has access, so no locked payer or free rider can be found. Return `status`, `plan` or `has_access` from it.";

const WAY_OUT =
  "If the query is right and your app really is this far from Stripe, say so with `--trust-mapping` on the command line to see every finding.";

export async function judgeMapping(
  inspector: Inspector,
  catalog: Catalog,
  source: ProductSource,
  tally: Tally,
): Promise<MappingVerdict> {
  const agreement = showsAccess(catalog, source) ? tally.all : null;
  const blind = agreement ? [] : [NO_ACCESS_SHOWN];
  if (await isMappingTrusted(inspector, catalog)) {
    return { agreement, doubtsRows: false, doubtsLinks: false, problems: blind };
  }

  const { linked } = tally;
  const unlinked = await countUnlinkedPayers(inspector, catalog);
  const doubtsLinks = isPoorAgreement({ agreeing: linked, compared: linked + unlinked });
  const linksNobody = linked === 0 && unlinked + tally.payers.compared > 0;
  const poor = whyPoor(tally);

  const problems = [...blind];
  if (doubtsLinks || linksNobody) problems.push(describeLinks(linked, unlinked));
  if (poor) problems.push(poor);
  if (poor || doubtsLinks) problems.push(WAY_OUT);

  await rememberDoubt(inspector, catalog, poor !== null);
  if (problems.length === 0 && agreesWell(tally)) await rememberTrust(inspector, catalog);
  return { agreement, doubtsRows: poor !== null, doubtsLinks, problems };
}

function describeLinks(linked: number, unlinked: number): string {
  const seen =
    linked === 0
      ? "Stripe has paying customers, and none of them is linked to an account in your app."
      : `Stripe has ${plural(unlinked, "paying customer")} with no account in your app, and ${plural(linked, "account is", "accounts are")} linked.`;
  return `${seen} Check that the key and the database are both live or both for tests, and that the product query returns \`stripe_customer_id\`.`;
}
