import { seededRandom } from "#scripts/simulator/random.ts";
import { createErrands, drawErrand } from "./errands.ts";
import { purchaseLedger, subscriptionLedger } from "./ledger.ts";
import { drawCheckout, drawInvoice, drawMeans, drawPlan, drawSubscription } from "./shop.ts";
import { appointmentsOf, stepsFor } from "./steps.ts";
import { DAY, HOUR, MINUTE } from "./units.ts";

/** No pause at all gives events that share a second, which their times cannot order. */
const PAUSES = [0, MINUTE, 5 * HOUR, 2 * DAY, 2 * DAY, 6 * DAY, 14 * DAY, 25 * DAY];

const MAX_ORDERS = 4;

/** One account's random dealings with Stripe and with staff. */
export function beginLife({ seed, billing, start, onOverridesChanged }) {
  const account = `seed-${seed}`;
  const email = `${account}@example.com`;
  const metadata = { account_id: account };
  const random = seededRandom(seed);
  const story = [];
  const customers = [];
  const cards = new Map();
  const ledgers = [];
  const buysOnce = random.chance(0.3);
  let nextStepAt = start + random.pick(PAUSES);

  const tell = (time, name, details) => {
    const told = details === undefined ? name : `${name} ${JSON.stringify(details)}`;
    story.push(`${new Date(time).toISOString()} ${told}`);
  };
  const { overrides, ask, runErrands } = createErrands({ account, tell, onOverridesChanged });

  function happen(time, ledger, name, act) {
    const details = billing.at(new Date(time), () => act({ billing, ledger, random, time }));
    if (!ledger) return tell(time, name, details);

    ledger.note(time, details?.payment);
    const { status = "purchase", bills } = ledger.summary();
    const outcome = `${status}, bill ${bills.length} of ${bills.at(-1).total} ${bills.at(-1).state}`;
    tell(time, `order ${ledgers.indexOf(ledger) + 1} ${name} (${outcome})`, details);
  }

  /** Who buys, and one of the ways to name the account. */
  function drawBuyer({ isGuest, links }) {
    const known = !isGuest && customers.find(({ deleted }) => !deleted && random.chance(0.6));
    const link = random.pick(known || isGuest ? links : [...links, { metadata }]);
    if (isGuest) return { email, ...link };
    if (known) return { customer: known.id, ...link };

    const last4 = String(random.between(1000, 9999));
    customers.push(billing.createCustomer({ email, last4, metadata: link.metadata }));
    cards.set(customers.at(-1).id, last4);
    return { customer: customers.at(-1).id, ...link };
  }

  const inCheckout = [{ sessionMetadata: metadata }, { clientReferenceId: account }];

  function open(ledger, time, terms) {
    ledger.isNamedByCustomer = Boolean(terms.metadata) && !terms.sendInvoice && !terms.lines;
    ledger.payer = customers.find(({ id }) => id === ledger.customer);
    ledger.note(time, terms.payment);
    ledgers.push(ledger);
    return { order: ledgers.length, ...terms };
  }

  function subscribe({ time }, basket = drawSubscription(random)) {
    const links = basket.sendInvoice
      ? [{ metadata }]
      : [...inCheckout, { subscriptionMetadata: metadata }];
    const terms = { ...basket, ...drawBuyer({ links }) };
    const subscription = terms.sendInvoice
      ? billing.subscribe(terms)
      : billing.checkout(terms).subscription;

    return open(subscriptionLedger(billing, subscription, terms), time, terms);
  }

  function checkOut({ time }) {
    const basket = drawCheckout(random);
    const terms = { ...basket, ...drawBuyer({ isGuest: basket.guest, links: inCheckout }) };
    const { session } = billing.buyOnce(terms);
    return open(purchaseLedger({ session }, time, terms.payment), time, terms);
  }

  function beInvoiced({ time }) {
    const terms = { ...drawInvoice(random), ...drawBuyer({ links: [{ metadata }] }) };
    return open(purchaseLedger({ invoice: billing.invoiceOnce(terms) }, time), time, terms);
  }

  function takeStep(time) {
    const present = customers.filter(({ deleted }) => !deleted);
    const isServed = ledgers.some(({ subscription }) => !subscription?.ended_at);
    const choices = [];
    const offer = (weight, choice) => choices.push(...Array(weight).fill(choice));

    if (ledgers.length < MAX_ORDERS) {
      const keenness = isServed ? 1 : 10;
      offer(buysOnce ? 1 : keenness, () => happen(time, null, "subscribes", subscribe));
      offer(buysOnce ? keenness * 2 : 0, () => happen(time, null, "buys once", checkOut));
      offer(buysOnce ? keenness : 0, () => happen(time, null, "is invoiced once", beInvoiced));
    }
    if (present.length > 0 && random.chance(0.4)) {
      const remove = () => billing.deleteCustomer(random.pick(present).id).id;
      offer(1, () => happen(time, null, "is deleted as", remove));
    }
    offer(ledgers.some((ledger) => ledger.open().length > 0) ? 8 : 0, () => tell(time, "waits"));
    offer(2, () => ask(drawErrand(random)));

    for (const ledger of ledgers) {
      for (const [name, { weight, when, act }] of Object.entries(stepsFor(ledger))) {
        if (when(ledger, time)) offer(weight, () => happen(time, ledger, name, act));
      }
    }
    random.pick(choices)();
  }

  return {
    account,
    seed,
    story,
    ledgers,
    tell,
    ask,
    runErrands,
    customerIds: () => [...new Set(ledgers.map(({ customer }) => customer))],
    subscriptions: () => ledgers.flatMap(({ subscription }) => subscription ?? []),
    summary: () => ({
      orders: ledgers.map((ledger) => ({ ...ledger.summary(), last4: cards.get(ledger.customer) })),
      overrides,
    }),

    /** A run lasts only months, so many begin near a renewal. A yearly plan would never reach one. */
    livePast() {
      const interval = random.pick(["year", "month", "month", "month", null, null]);
      if (!interval || buysOnce) return;

      const isYearly = interval === "year";
      const boughtAt = start - (isYearly ? random.between(330, 360) : random.between(15, 27)) * DAY;
      const basket = { items: [drawPlan(random, { isYearly })], ...drawMeans(random) };
      happen(boughtAt, null, "subscribes", (step) => subscribe(step, basket));
      if (!isYearly) return;

      happen(start - random.between(1, 25) * DAY, ledgers[0], "buys an add-on", () => {
        billing.addItem(ledgers[0].id, { price: "price_extra", payment: "succeeds" });
      });
    },

    /** Everything that happens in Stripe up to this time, in order. */
    liveUntil(end) {
      for (let time = start; ; ) {
        const [due] = ledgers
          .flatMap((ledger) => appointmentsOf(ledger).map((one) => ({ ledger, ...one })))
          .filter((appointment) => appointment.time <= Math.min(nextStepAt, end))
          .sort((a, b) => a.time - b.time);

        if (due) {
          time = Math.max(time, due.time);
          happen(time, due.ledger, due.name, due.act);
        } else if (nextStepAt <= end) {
          time = nextStepAt;
          takeStep(time);
          nextStepAt += random.pick(PAUSES);
        } else return;
      }
    },
  };
}
