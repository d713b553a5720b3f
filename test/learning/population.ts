import { DAY, later } from "#app/platform/lib/instants.ts";
import { seededRandom } from "#scripts/simulator/random.ts";
import { KINDS } from "./kinds.ts";
import { addPrices } from "./price-list.ts";
import { startStory } from "./story.ts";

const FIRST_NAMES = "Ada Bo Cleo Dev Edie Finn Gus Hana Ivo Jo Kit Lena Mo Nia Otto Pia".split(" ");
const LAST_NAMES = "Ash Birch Cedar Elm Fir Hazel Larch Maple Oak Pine Rowan Yew".split(" ");
const TRADES = "Labs Studio Works Partners Systems Media".split(" ");

/**
 * Acts out a shape's accounts in Stripe. Returns them, its prices, and the rows that its handlers
 * would have written, by table. No id, name or place in the order tells an account's kind.
 */
export function populate(shape, { billing, now, seed, disguise }) {
  // The simulator's ids come from the same generator, so its seed would repeat them.
  const random = seededRandom(seed + 1_000_003);
  const inDays = (days) => later(now, days * DAY);
  const newId = idMaker(shape.ids, random);
  const prices = billing.at(inDays(-700), () => addPrices(billing, shape, disguise));
  const kinds = kindsOf(shape, prices, random);

  const accounts = random.shuffle(kinds).map((kind, index) => {
    const account = {
      ...kind,
      ...newAccount(shape, newId, random),
      created: inDays(index * 2 - 400),
    };
    const marks = (kind.checkout ?? shape.checkout)?.(account) ?? {};
    const buyer = { email: account.owner.email, name: account.name, ...marks };
    for (const field of ["metadata", "subscriptionMetadata", "sessionMetadata"]) {
      buyer[field] = disguise.value(marks[field]);
    }

    const story = startStory({ billing, now, random, shape, prices, buyer, ...kind });
    if (shape.storesCustomer === "at sign-up") story.createCustomer(400 - index * 2);
    kind.history?.(story);
    return { ...account, marks, ...story.end() };
  });

  const tools = { random, newId, inDays, accounts, prices: prices.all };
  const written = accounts.map((one) => (one.rows ?? shape.rows)(one, one.heard, tools));
  return { accounts, prices, rows: byTable([shape.fixedRows?.(tools) ?? {}, ...written]) };
}

/** One entry for each account to make. Each kind goes round the plans, so that all are sold. */
function kindsOf(shape, prices, random) {
  const own = { ...(!shape.trialDays && { "on trial": { count: 0 } }), ...shape.kinds };
  const sold = prices.all.filter(({ isPlan, interval }) => isPlan && interval);

  return Object.keys({ ...KINDS, ...own }).flatMap((kind) => {
    const { count = 2, ...details } = { ...KINDS[kind], ...own[kind] };
    let turn = random.between(0, 100);
    const nextPlan = (interval) => {
      const choices = sold.filter((price) => !interval || price.interval === interval);
      return choices[turn++ % choices.length];
    };
    return Array(count).fill({ kind, nextPlan, ...details });
  });
}

function newAccount({ bills }, newId, random) {
  const company = `${random.pick(LAST_NAMES)} ${random.pick(TRADES)}`;
  const slug = `${company.replace(" ", "-")}-${newId.serial("slugs")}`.toLowerCase();
  const size = bills === "teams" ? random.pick([1, 1, 2, 3]) : 1;

  const people = random
    .shuffle(FIRST_NAMES)
    .slice(0, size)
    .map((first) => ({
      id: newId("people"),
      name: `${first} ${random.pick(LAST_NAMES)}`,
      email: `${first.toLowerCase()}@${slug}.example.com`,
    }));
  const [owner] = people;

  return bills === "teams"
    ? { id: newId("accounts"), name: company, slug, owner, people }
    : { ...owner, slug, owner, people };
}

/** Makes the next id of a table in the shape's style. Serial ids of different tables overlap. */
function idMaker(style, random) {
  const counts = {};
  const hex = (length) => Array.from({ length }, () => random.between(0, 15).toString(16)).join("");
  const styles = {
    serial(table) {
      counts[table] = (counts[table] ?? 0) + 1;
      return counts[table];
    },
    uuid: () => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
    cuid: () => `cm${random.token(23).toLowerCase()}`,
    nanoid: () => random.token(15),
  };
  return Object.assign((table) => styles[style](table), styles);
}

/** Tables keep the order in which the shape names them, so that foreign keys hold. */
function byTable(writes) {
  const tables = {};
  for (const [table, rows] of writes.flatMap(Object.entries)) {
    tables[table] = [...(tables[table] ?? []), ...[rows].flat().filter(Boolean)];
  }
  return tables;
}
