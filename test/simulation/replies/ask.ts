import { traceable } from "../blind-spots.ts";
import { declaredGrants } from "../compare.ts";
import { expectStatus } from "../http.ts";
import { judgeClaims, omissionIn } from "./judge.ts";

/** Support drafts a reply to this life, once for each of these features. Null names none. */
export async function judgeReplies(world, life, features) {
  const { app, tally, fail } = world;
  const facts = await factsOf(world, life);

  for (const feature of features) {
    const path = `/accounts/${life.account}/diagnosis${feature ? `?feature=${feature}` : ""}`;
    const { cause, reply, unchecked } = expectStatus(200, await app.api.get(path)).body;
    const { claims, wrong } = judgeClaims(reply, facts);

    // Paying would not help the blocked, or one who may have paid elsewhere. What could not be read
    // cannot be told.
    const maySkip =
      ["blocked", "paid_under_other_customer"].includes(cause) || unchecked.length > 0;
    const omission = !wrong && !maySkip && omissionIn(claims, facts);

    count(tally.replies, cause);
    for (const { kind } of claims) count(tally.claims, kind);
    if (!wrong && !omission) continue;

    life.tell(app.clock.now(), `the reply (${cause}, about ${feature ?? "no feature"})`, reply);
    fail(life, wrong ?? `The reply leaves out ${omission}`);
  }
}

export function count(tally, kind) {
  tally[kind] = (tally[kind] ?? 0) + 1;
}

async function factsOf({ app, product, policy }, life) {
  const { orders, overrides } = traceable(life);
  const row = (await product.rows()).get(life.account);

  return {
    now: app.clock.now().getTime(),
    policy,
    orders,
    overrides,
    row,
    bills: orders.flatMap((order) => order.bills.map((bill) => ({ ...bill, order }))),
    hasUntraceable: orders.length < life.ledgers.length,
    grantsSeen: [await declaredGrants(app.inspector, life.account), grantsIn(row)],
  };
}

function grantsIn({ plan, seats, granted_by, granted_until, trial_end }) {
  const grant = (kind, until) => ({ kind, plan, seats, until: until && Date.parse(until) });
  if (!["pro", "team"].includes(plan)) return [];

  return [
    ...(granted_by ? [grant("external", granted_until)] : []),
    ...(trial_end ? [grant("trial", trial_end)] : []),
  ];
}
