import { endOfPurchase, PLAN_ORDER } from "./order-model.ts";
import { soldBy } from "./shop.ts";
import { DAY } from "./units.ts";

const time = (seconds) => (seconds ? new Date(seconds * 1000) : null);
const unlocks = ({ status }) => ["active", "trialing"].includes(status);

function columnsFor(subscription) {
  if (!subscription) return { plan: "free", status: null, seats: null, period_end: null };

  const [item] = subscription.items.data;
  return {
    customer: subscription.customer,
    subscription: subscription.id,
    plan: subscription.ended_at ? "free" : soldBy(item.price.id),
    status: subscription.status,
    seats: item.quantity,
    period_end: time(item.current_period_end),
    trial_end: time(subscription.trial_end),
  };
}

/** The product pays no heed to a purchase's refund or dispute. */
function columnsForPurchase({ customer, bills: [bill] }, now) {
  const [{ sold, quantity }] = bill.lines;
  const end = endOfPurchase(bill);
  if (sold === "extra" || !(now < end)) return [];

  return {
    ...(customer.startsWith("cus_") && { customer }),
    plan: sold,
    status: "active",
    seats: quantity,
    period_end: end < Infinity ? new Date(end) : null,
  };
}

/** The row for the order that gives most, or else for the newest. */
function rightColumns({ life, clock }) {
  const purchases = life.summary().orders.filter(({ items }) => !items);
  const rows = [
    ...purchases.flatMap((one) => columnsForPurchase(one, clock.now().getTime())),
    ...life.subscriptions().map(columnsFor),
  ];
  const worth = (row) =>
    Number(unlocks(row)) * 1e4 + PLAN_ORDER.indexOf(row.plan) * 1e3 + row.seats;
  return rows.sort((a, b) => worth(a) - worth(b)).at(-1) ?? columnsFor(null);
}

/** What each kind of handler writes, given the subscriptions as its events show them. */
const HANDLERS = {
  right: rightColumns,
  late: rightColumns,
  missing: () => null,
  "out of order": (_account, payloads, random) =>
    payloads.length > 0 ? columnsFor(random.pick(payloads)) : null,
  "status only": (_account, payloads) =>
    payloads.length > 0 ? { status: payloads.at(-1).status } : null,
};

/** Access of the product's own accord. Only the first two say so in a column that we read. */
const GIFTS = {
  // A new gift under the old words, of the plan that an unlock wrote, would leave nothing to be seen.
  granted: ({ plan, until, at }) => ({
    plan,
    status: "active",
    granted_by: `Gift of ${plan} at ${at}`,
    granted_until: until,
  }),
  trial: ({ plan, until }) => ({ plan, status: "trialing", trial_end: until }),
  comp: ({ plan }) => ({ plan, status: "active" }),
  lifetime: () => ({ plan: "LIFETIME", status: "active" }),
};

const NO_GIFT = { granted_by: null, granted_until: null, trial_end: null, gift: null };

/** The product's own code, as it deals with one life. */
export function createHandler({ life, product, random, clock }) {
  const manner = random.pick([...Object.keys(HANDLERS), "right", "missing"]);
  const isSubscribed = () =>
    life.subscriptions().some(({ status, ended_at }) => !ended_at && status !== "incomplete");
  let backlog = [];
  life.tell(clock.now(), `[the product's handler is ${manner}]`);

  /** Like most products, it leaves a gift's plan alone, except that a subscription ends a trial. */
  const copy = (columns) =>
    product.change(life.account, ({ gift }) => {
      if (!columns || !gift) return columns;
      if (gift.kind === "granted") return { status: columns.status };
      return gift.kind === "trial" && isSubscribed() ? { ...NO_GIFT, ...columns } : null;
    });

  async function handle(events) {
    if (events.length === 0) return;
    const objects = events.map(({ data }) => data.object);
    const payloads = objects.filter(({ object }) => object === "subscription");
    await copy(HANDLERS[manner]({ life, clock }, payloads, random));
  }

  return {
    hear: async (events) => (manner === "late" ? backlog.push(...events) : handle(events)),

    async catchUp() {
      const events = backlog;
      backlog = [];
      await handle(events);
    },

    /** A job of the product's that writes Stripe's state again, with no event to tell us. */
    overwrite: () => copy(rightColumns({ life, clock })),

    /** Gives access of its own, or withdraws what it gave before. */
    toggleGift() {
      const at = clock.now().getTime();
      const kind = random.pick(Object.keys(GIFTS));
      const isDated = kind === "trial" || (kind === "granted" && random.chance(0.5));
      const until = isDated ? at + random.pick([2, 14, 40]) * DAY : null;
      const plan = random.pick(["pro", "team"]);
      const columns = GIFTS[kind]({ plan, at, until: until && new Date(until) });

      return product.change(life.account, (row) => {
        if (row.gift) return { ...NO_GIFT, ...rightColumns({ life, clock }) };
        if (kind === "trial" && isSubscribed()) return null;
        // An unmarked comp of the plan that the row already names leaves nothing to be seen.
        if (kind === "comp" && row.plan === plan) return null;
        return { ...columns, gift: { kind, plan: columns.plan, at, until } };
      });
    },
  };
}
