// Tries each way of reading the product's database, and keeps the one that agrees with Stripe most.
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { type Agreement, describeAgreement } from "#app/core/product-db/agreement.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { productDatabases } from "#app/core/product-db/open.server.ts";
import { recognisePreset } from "#app/core/product-db/recognise.server.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import { andList } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { findElsewhere } from "../learn/accounts/elsewhere.ts";
import { type Explanation, explainSample, joinExplanations } from "../learn/explain.ts";
import { findMappings } from "../learn/mapping.ts";
import type { Style } from "../learn/query.ts";
import { salesIn } from "../learn/stripe/sample.ts";
import { readProductSample } from "../learn/tables/read-sample.server.ts";
import { countOf, shareOf } from "../learn/tally.ts";
import { type Trial, tryOnSample } from "../learn/try-mapping.server.ts";
import {
  type Candidate,
  learntCandidate,
  plansOnly,
  presetCandidate,
  type Shop,
  type Study,
} from "./candidates.ts";
import { isFree } from "./offers.ts";
import { type Contents, writeDraft } from "./write.ts";

export interface MappingReport extends Explanation {
  /** Null if there is no query to try. */
  agreement: Agreement | null;
  isUsable: boolean;
}

export interface Attachment {
  contents: Contents;
  report?: MappingReport;
  roles?: string | null;
}

type Tried = Candidate & Trial;

/** Throws a product error. */
export async function attachProduct(
  inspector: Inspector,
  shop: Shop,
  onStep: (step: string) => void,
): Promise<Attachment> {
  onStep("Sampling your app's tables");
  const database = productDatabases.read(inspector);
  const sales = salesIn(shop.sample);
  const tables = await readProductSample(database, sales);

  onStep("Working out how your app records access");
  const unpaid = new Set<string | null>([
    ...shop.addOns,
    ...shop.products.filter(isFree).map(({ id }) => id),
  ]);
  const mappings = findMappings(tables, {
    sales,
    isWhole: shop.sample.isWhole,
    isPlan: ({ product }) => !unpaid.has(product),
    productNames: new Map(shop.products.map(({ id, name }) => [id, name])),
    now: inspector.now(),
  });
  const elsewhere = findElsewhere(
    sales,
    mappings.map(({ links }) => links),
  );
  const study = { shop, dialect: database.dialect, tables, mappings, elsewhere };

  onStep("Checking the mapping against Stripe");
  const attempt = (candidate: Candidate): Promise<Tried> => tried(inspector, shop, candidate);
  const fitting = await recognisePreset(database);
  const preset = fitting && (await attempt(presetCandidate(study, fitting)));
  const learnt =
    mappings.length > 0
      ? await inBestStyle((style) => attempt(learntCandidate(study, style)))
      : undefined;

  const chosen = preset && !isClearlyBetter(learnt, preset) ? preset : learnt;
  return chosen ? finished(withHabitsInDoubt(chosen), study) : nothingLearnt(study);
}

async function tried(inspector: Inspector, { sample }: Shop, candidate: Candidate): Promise<Tried> {
  const catalog = parseCatalog(writeDraft(candidate.contents));
  if (!catalog.ok) throw new Error(`The draft is not valid. ${catalog.error.message}`);

  try {
    return { ...candidate, ...(await tryOnSample(inspector, catalog.value, sample)) };
  } catch (error) {
    if (!isProductError(error)) throw error;
    const agreement = { agreeing: 0, compared: 0 };
    return { ...candidate, agreement, problem: error.message, samples: [], comparisons: [] };
  }
}

async function inBestStyle(attempt: (style: Style) => Promise<Tried>): Promise<Tried> {
  const style = { castsJoins: false, returnsStatus: true };
  let result = await attempt(style);
  if (result.problem && result.comparisons.length === 0) {
    style.castsJoins = true;
    result = await attempt(style);
  }

  // A status that differs for most accounts in some state is the product's habit, and not drift.
  const states = [...groupBy(result.comparisons, ({ stripe }) => stripe.status).values()];
  const isHabit = states.some(
    (all) => shareOf(all, ({ kinds }) => kinds.includes("status_mismatch")) >= 0.5,
  );
  return isHabit ? attempt({ ...style, returnsStatus: false }) : result;
}

/** A product that began as a starter kit may have outgrown its preset. */
function isClearlyBetter(learnt: Tried | undefined, preset: Tried): boolean {
  if (!learnt || learnt.problem) return false;

  const differing = ({ agreement }: Trial): number => agreement.compared - agreement.agreeing;
  const margin = Math.max(5, preset.agreement.compared / 10);
  return preset.problem !== null || differing(preset) - differing(learnt) > margin;
}

const FIELD_KINDS = [
  "plan_mismatch",
  "status_mismatch",
  "quantity_mismatch",
  "period_mismatch",
] as const;

/** A field that differs for several accounts whose access is right may just mean something else. */
function withHabitsInDoubt(candidate: Tried): Tried {
  const { contents, comparisons, explanation } = candidate;
  const kinds = FIELD_KINDS.filter(
    (kind) =>
      countOf(comparisons, (one) => one.agrees && one.kinds.includes(kind)) >=
      Math.max(2, comparisons.length / 50),
  );
  if (kinds.length === 0) return candidate;

  const fields = andList(kinds.map((kind) => kind.replace("_mismatch", "")));
  const doubt = `The ${fields} of several accounts differs from Stripe's, though their access is right. That may be by design, so it stays a question.`;
  const unconfirmed = [...(contents.product?.unconfirmed ?? []), ...kinds];
  return {
    ...candidate,
    contents: { ...contents, product: { ...contents.product, unconfirmed } },
    explanation: joinExplanations([explanation, { reasons: [], doubts: [doubt] }]),
  };
}

function finished(
  { contents, explanation, roles, agreement, problem }: Tried,
  { tables }: Study,
): Attachment {
  const { reasons, doubts } = joinExplanations([
    { reasons: [], doubts: problem ? [problem] : [] },
    explanation,
    explainSample(tables),
  ]);
  const notes = [
    ...(agreement.compared > 0 ? [`This mapping ${describeAgreement(agreement)}.`] : []),
    ...reasons.map((reason) => `- ${reason}`),
    ...(doubts.length > 0 ? ["Check these:"] : []),
    ...doubts.map((doubt) => `- ${doubt}`),
  ];
  return {
    contents: { ...contents, notes },
    report: { agreement, reasons, doubts, isUsable: problem === null },
    roles,
  };
}

function nothingLearnt(study: Study): Attachment {
  const why =
    study.shop.sample.buyers.length === 0
      ? "Stripe has no subscription or Checkout sale to learn from."
      : "No table holds this Stripe account's ids, a value from its metadata, or its customers' addresses. Check that the key and the database are both live, or both for tests.";
  const doubts = [`${why} Write \`product.query\` by hand.`, ...explainSample(study.tables).doubts];
  return {
    contents: { ...plansOnly(study), notes: doubts },
    report: { agreement: null, reasons: [], doubts, isUsable: false },
  };
}
