// What a draft would say, if the product were read by its preset or by what was learnt.
import { PRESETS } from "#app/core/product-db/presets/index.ts";
import type { FittingPreset } from "#app/core/product-db/recognise.server.ts";
import type { Dialect } from "#app/core/product-db/tables.ts";
import type { StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Elsewhere } from "../learn/accounts/elsewhere.ts";
import {
  type Explanation,
  explainElsewhere,
  explainMapping,
  joinExplanations,
  unprovenKinds,
} from "../learn/explain.ts";
import type { Mapping } from "../learn/mapping.ts";
import { locksAtPeriodEnd, queriesFor, type Style } from "../learn/query.ts";
import type { StripeSample } from "../learn/stripe/sample.ts";
import type { ProductSample } from "../learn/tables/read-sample.server.ts";
import { presetPrivileges, privilegesFor, rolesSql, writeMapFor } from "../learn/writing.ts";
import { offersOf } from "./offers.ts";
import type { Contents } from "./write.ts";

/** What Stripe has on sale, and has sold. */
export interface Shop {
  products: StripeProduct[];
  addOns: Set<string>;
  sample: StripeSample;
}

export interface Study {
  shop: Shop;
  dialect: Dialect;
  tables: ProductSample;
  /** One for each table of accounts. */
  mappings: Mapping[];
  elsewhere: Elsewhere;
}

export interface Candidate {
  contents: Contents;
  explanation: Explanation;
  roles: string | null;
}

/** The plans and their words, which hold whichever query reads the rows. */
export function plansOnly({ shop: { products, addOns }, mappings, elsewhere }: Study): Contents {
  const plans = mappings.flatMap(({ rule }) => rule.plan ?? []);
  const words = {
    wordOfPrice: new Map(plans.flatMap(({ wordOfPrice }) => [...wordOfPrice])),
    sold: new Map(plans.flatMap(({ sold }) => [...sold])),
  };
  const soldOnce = mappings.flatMap((mapping) => mapping.soldOnce);
  const own = products.filter(({ id }) => !elsewhere.products.includes(id));

  return {
    products,
    offers: offersOf(own, addOns, words, soldOnce),
    soldOnce,
    freeWords: distinct(plans.flatMap(({ free }) => free.filter((word) => word !== null))),
    keepsPaidTime: mappings[0]?.keepsPaidTime,
    accounts: ignoring(elsewhere),
    notes: [],
  };
}

function ignoring({ products, metadata }: Elsewhere): Contents["accounts"] {
  const ignore = {
    ...(products.length > 0 && { products }),
    ...(Object.keys(metadata).length > 0 && { metadata }),
  };
  return Object.keys(ignore).length > 0 ? { ignore } : {};
}

export function presetCandidate(study: Study, { preset, label, query }: FittingPreset): Candidate {
  const { dialect } = study;
  const { tables } = study.tables;
  const recognised = {
    reasons: [`The tables are those of ${label}, so its preset reads them.`],
    doubts: [],
  };

  return {
    contents: { ...plansOnly(study), product: { preset }, write: "preset" },
    explanation: joinExplanations([recognised, explainElsewhere(study.elsewhere)]),
    roles: rolesSql(
      dialect,
      presetPrivileges(query, tables),
      presetPrivileges(query, tables, PRESETS[preset]),
    ),
  };
}

export function learntCandidate(study: Study, style: Style): Candidate {
  const { dialect, tables, mappings, elsewhere } = study;
  const { fields, ...queries } = queriesFor(mappings, dialect, style);
  const map = writeMapFor(mappings);
  const write = map.ok ? map.value : undefined;
  const contents = plansOnly(study);

  return {
    contents: {
      ...contents,
      hasDefaultPlan: !write?.columns.plan || contents.freeWords?.length !== 0,
      accounts: { ...linkSettings(mappings), ...contents.accounts },
      product: { ...queries, ...ruleSettings(mappings) },
      write,
    },
    explanation: joinExplanations([
      ...mappings.map((mapping) => explainMapping(mapping, tables)),
      explainElsewhere(elsewhere),
      { reasons: [], doubts: map.ok ? [] : [map.error.message] },
    ]),
    roles: rolesSql(dialect, privilegesFor(fields), write ? privilegesFor(fields, write) : null),
  };
}

function linkSettings(mappings: Mapping[]): Contents["accounts"] {
  // What a team buys often names the user who bought it too, so the team's key goes first.
  const links = mappings
    .toSorted((a, b) => Number(!a.members) - Number(!b.members))
    .map((one) => one.links);
  const keys = distinct(links.flatMap(({ metadataKeys }) => metadataKeys));
  return {
    ...(keys.length > 0 && { metadata_key: keys }),
    ...(links.every((one) => one.hasOtherReferences) && { checkout_reference: "ignore" }),
    ...(links.some((one) => one.matchesEmail) && { match_email: true }),
  };
}

function ruleSettings(mappings: Mapping[]): Contents["product"] {
  // Each word that is not Stripe's own is listed, since a repair must spell it as the product does.
  const statuses = mappings
    .flatMap(({ rule }) => [...(rule.status?.meanings ?? [])])
    .flatMap(([word, meaning]) =>
      KNOWN_STATUSES.includes(word) ? [] : [[word, meaning ?? "none"]],
    );
  const [pastDue, another] = distinct(mappings.map((one) => one.pastDue.rule));
  const unconfirmed = distinct(mappings.flatMap(unprovenKinds));

  return {
    ...(mappings.length === 1 && mappings.every(locksAtPeriodEnd) && { locks_at_period_end: true }),
    past_due: another ? "unknown" : pastDue,
    ...(unconfirmed.length > 0 && { unconfirmed }),
    ...(statuses.length > 0 && { statuses: Object.fromEntries(statuses) }),
  };
}
