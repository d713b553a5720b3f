import { accountInMetadata, linkRules } from "#app/core/accounts/link/rules.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import {
  type Agreement,
  describeAgreement,
  isPoorAgreement,
} from "#app/core/product-db/agreement.ts";
import type { RowsByAccount } from "#app/core/product-db/database.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { openProduct, type Product } from "#app/core/product-db/open.server.ts";
import { referenceQueries } from "#app/core/product-db/presets/index.ts";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { accountForReference } from "#app/core/product-db/read.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Comparison, judge, type SampledAccounts } from "./judge.ts";
import { readStripeSample } from "./stripe/read-sample.server.ts";
import { type StripeSample, salesIn } from "./stripe/sample.ts";
import { countOf } from "./tally.ts";

export interface Trial {
  agreement: Agreement;
  /** Why the mapping cannot be trusted; null if it can. */
  problem: string | null;
  /** Some that differ, and one or two of each kind that agrees. */
  samples: Comparison[];
  comparisons: Comparison[];
}

/** Two pages of each list, since `doctor` and the Set-up page ask often. */
const QUICK_SAMPLE = 200;

/** Holds any catalogue, saved or not, against Stripe's newest subscriptions and the product's rows. */
export async function tryMapping(
  inspector: Inspector,
  reader: StripeReader,
  catalog: Catalog,
): Promise<Outcome<Trial>> {
  try {
    const sample = await readStripeSample(inspector, reader, { newest: QUICK_SAMPLE });
    return succeed(await tryOnSample(inspector, catalog, sample));
  } catch (error) {
    if (!isStripeFailure(error) && !isProductError(error)) throw error;
    return refuse(
      isProductError(error) && error.kind === "schema" ? "invalid_request" : "unavailable",
      error.message,
    );
  }
}

/** Throws a product error. */
export async function tryOnSample(
  inspector: Inspector,
  catalog: Catalog,
  sample: StripeSample,
): Promise<Trial> {
  const accounts = await readAccounts(inspector, catalog, sample);
  const comparisons = judge(catalog, sample, accounts, inspector.now());
  const agreement = {
    agreeing: countOf(comparisons, ({ agrees }) => agrees),
    compared: comparisons.length,
  };
  return {
    agreement,
    problem: problemWith(comparisons, agreement),
    samples: samplesOf(comparisons),
    comparisons,
  };
}

/** With fewer, all of them may really be locked out. */
const MIN_PAYERS = 3;

function problemWith(comparisons: Comparison[], agreement: Agreement): string | null {
  const payers = comparisons.filter(({ isPayer }) => isPayer);
  const found = comparisons.filter(({ isFound }) => isFound);

  if (payers.length >= MIN_PAYERS && !payers.some(({ isFound }) => isFound)) {
    return "Nothing links the customers who pay in Stripe to the accounts that the query returns.";
  }
  if (found.length > 0 && found.every(({ isOpen }) => isOpen === null)) {
    return "The query does not say who has access.";
  }
  if (payers.length >= MIN_PAYERS && !payers.some(({ isOpen }) => isOpen)) {
    return "The query shows access for none of the accounts that pay.";
  }
  return isPoorAgreement(agreement) ? `The query only ${describeAgreement(agreement)}.` : null;
}

const SAMPLES = { differing: 8, agreeing: 12 };

function samplesOf(comparisons: Comparison[]): Comparison[] {
  function varied(all: Comparison[], max: number): Comparison[] {
    const kinds = [...groupBy(all, ({ stripe, app }) => JSON.stringify([stripe, app])).values()];
    return [0, 1].flatMap((nth) => kinds.flatMap((kind) => kind[nth] ?? [])).slice(0, max);
  }
  return [
    ...varied(
      comparisons.filter(({ agrees }) => !agrees),
      SAMPLES.differing,
    ),
    ...varied(
      comparisons.filter(({ agrees }) => agrees),
      SAMPLES.agreeing,
    ),
  ];
}

const MAX_ACCOUNTS_PAGED = 20_000;
const MAX_REFERENCES_ASKED = 100;

/** The first accounts, and beyond those the ones that the sample of Stripe names. */
async function readAccounts(
  inspector: Inspector,
  catalog: Catalog,
  sample: StripeSample,
): Promise<SampledAccounts> {
  const product = await openProduct(inspector, catalog, { fresh: true });
  const { database, source } = product;
  const rules = linkRules(catalog);
  const sales = salesIn(sample);

  const holders = await database.customerHolders(
    source,
    distinct(sales.map(({ customer }) => customer.id)),
  );
  const inMetadata = (metadata: Map<string, string>): string | undefined =>
    accountInMetadata(rules, Object.fromEntries(metadata));
  const loose = sales.filter(
    ({ customer, metadata }) => !holders.has(customer.id) && !inMetadata(metadata),
  );

  const referenced = new Map<string, string>();
  const references = distinct(
    loose.flatMap(({ reference }) => (rules.readsReference && reference) || []),
  );
  const needsLookup = referenceQueries(catalog).length > 0;
  for (const reference of needsLookup ? references.slice(0, MAX_REFERENCES_ASKED) : references) {
    const id = needsLookup ? await accountForReference(inspector, catalog, reference) : reference;
    if (id) referenced.set(reference, id);
  }

  const rows = await firstAccounts(product);
  const named = [
    ...[...holders.values()].flat(),
    ...sales.flatMap(({ metadata }) => inMetadata(metadata) ?? []),
    ...referenced.values(),
  ];
  const missing = distinct(named).filter((id) => !rows.has(id));
  const all = missing.length > 0 ? [...rows, ...(await database.read(source, missing))] : [...rows];

  const found = new Map(all);
  return {
    accounts: all.map(([id, raws]) => toProductAccount(catalog, id, raws)),
    referenced: new Map([...referenced].filter(([, id]) => found.has(id))),
  };
}

async function firstAccounts({ database, source }: Product): Promise<RowsByAccount> {
  const all: RowsByAccount = new Map();
  let after: string | undefined;
  do {
    const page = await database.page(source, after);
    for (const [id, rows] of page) all.set(id, rows);
    after = [...page.keys()].at(-1);
  } while (after !== undefined && all.size < MAX_ACCOUNTS_PAGED);
  return all;
}
