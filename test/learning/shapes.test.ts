import { describe, expect, test } from "vitest";
import { canRun } from "#test/support/product.ts";
import { judge, startShape } from "./judge.ts";

const shapes = import.meta.glob("./shapes/*.ts", { eager: true, import: "default" });
const seed = Number(process.env.SEED ?? 1);

const withFeatures = (answer) => `features: { paid: {} }${answer}`;

const variantsOf = ({ words, answer }) => ({
  plain: {},
  "scrambled names": { names: true },
  ...(words && { "scrambled words": { names: true, words } }),
  ...(answer && { "hand-written": { catalog: withFeatures(answer) } }),
});

for (const shape of Object.values(shapes)) {
  const claim = shape.cannotBeLearnt
    ? "nobody is accused"
    : "its faults are found, and nobody else is accused";

  describe.runIf(canRun(shape.dialect))(shape.name, () => {
    for (const [variant, options] of Object.entries(variantsOf(shape))) {
      test(`${variant}: ${claim}`, async () => {
        const { mistakes, report } = await judge(shape, { seed, ...options });
        if (mistakes.length > 0 || process.env.VERBOSE) console.log(report);
        expect(mistakes).toEqual([]);
      });
    }
  });
}

describe("The judge", () => {
  test("a catalogue that reads a stale copy of the plan misses the leak and accuses payers", async () => {
    const papermark = shapes["./shapes/papermark.ts"];
    const stale = `(select max(plan) from "User" where "stripeId" = "Team"."stripeId")`;
    const catalog = withFeatures(papermark.answer.replace("split_part(plan, '+', 1)", stale));

    const { mistakes } = await judge(papermark, { catalog, isTrusted: true });
    expect(mistakes).toContainEqual(expect.stringMatching(/^Missed: access_without_payment/));
    expect(mistakes).toContainEqual(expect.stringMatching(/^False: paid_but_locked .*\(paying\)/));
  });

  test("scrambling leaves no name or word of the product's in its database or in Stripe", async () => {
    const documenso = shapes["./shapes/documenso.ts"];
    const seenIn = async (variant) => {
      const { database, stripe } = await startShape(documenso, variant);
      const headers = { authorization: `Bearer ${stripe.secretKey}` };
      const prices = await fetch(`${stripe.url}/v1/prices`, { headers });
      const [{ xml }] = await database.query(
        "select schema_to_xml_and_xmlschema('public', true, false, '') as xml",
      );
      return xml + (await prices.text());
    };

    const plain = await seenIn({});
    const scrambled = await seenIn({ names: true, words: documenso.words });
    const names = ["OrganisationClaim", "planId", "SubscriptionStatus", "embedSigning", "claimId"];
    for (const name of [...names, "PAST_DUE", "earlyAdopter"]) {
      expect(plain.includes(name), name).toBe(true);
      expect(scrambled.includes(name), name).toBe(false);
    }
  });
});
