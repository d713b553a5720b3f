import { seededRandom } from "#scripts/simulator/random.ts";
import { openLedger } from "./ledger.ts";
import { DAY, HOUR, LIMITS, MINUTE, SWITCHES } from "./model.ts";
import { nextAppointment, STEPS } from "./steps.ts";

/** No pause at all gives events that share a second, which their times cannot order. */
const PAUSES = [0, MINUTE, 5 * HOUR, 2 * DAY, 6 * DAY, 14 * DAY, 25 * DAY];

const MAX_SUBSCRIPTIONS = 4;

/** One account's random dealings with Stripe and with staff. */
export function beginLife({ seed, billing, start, onOverridesChanged }) {
  const account = `seed-${seed}`;
  const random = seededRandom(seed);
  const story = [];
  const customers = [];
  const ledgers = [];
  const overrides = [];
  const errands = [];
  let nextStepAt = start + random.pick(PAUSES);

  const tell = (time, name, details) => {
    const told = details === undefined ? name : `${name} ${JSON.stringify(details)}`;
    story.push(`${new Date(time).toISOString()} ${told}`);
  };

  function happen(time, ledger, name, act) {
    const details = billing.at(new Date(time), () => act({ billing, ledger, random, time }));
    if (!ledger) return tell(time, name, details);

    ledger.noteNewBill();
    const { subscription, bills } = ledger;
    const outcome = `${subscription.status}, bill ${bills.length} ${bills.at(-1).invoice.status}`;
    tell(time, `subscription ${ledgers.indexOf(ledger) + 1} ${name} (${outcome})`, details);
  }

  function buy() {
    const team = { price: "price_team", quantity: random.between(1, 9) };
    const addons = random.chance(0.2) ? [{ price: "price_extra", quantity: 2 }] : [];
    const terms = {
      items: [random.chance(0.6) ? { price: "price_pro" } : team, ...addons],
      ...random.pick([
        ...Array(4).fill({}),
        { trialDays: 7 },
        { trialDays: 30 },
        { payment: random.pick(["fails", "pending"]) },
        { sendInvoice: true, daysUntilDue: 5 },
      ]),
    };

    const metadata = { account_id: account };
    const known = customers.find((customer) => !customer.deleted && random.chance(0.6));
    const link = random.pick([
      known ? { sessionMetadata: metadata } : { metadata },
      { subscriptionMetadata: metadata },
      { clientReferenceId: account },
    ]);

    const subscription = terms.sendInvoice
      ? billing.subscribe({ ...terms, metadata, customer: (known ?? addCustomer()).id })
      : billing.checkout({ ...terms, ...link, customer: (known ?? addCustomer(link)).id })
          .subscription;

    const ledger = openLedger(billing, subscription);
    ledger.noteNewBill();
    ledgers.push(ledger);
    return { subscription: ledgers.length, customer: subscription.customer, ...terms, ...link };
  }

  function addCustomer({ metadata } = {}) {
    customers.push(billing.createCustomer({ email: `${account}@example.com`, metadata }));
    return customers.at(-1);
  }

  function takeStep(time) {
    const present = customers.filter(({ deleted }) => !deleted);
    const isSubscribed = ledgers.some(({ subscription }) => !subscription.ended_at);
    const choices = [];
    const offer = (weight, choice) => choices.push(...Array(weight).fill(choice));

    if (ledgers.length < MAX_SUBSCRIPTIONS) {
      offer(isSubscribed ? 1 : 20, () => happen(time, null, "buys", buy));
    }
    if (present.length > 0 && random.chance(0.4)) {
      const remove = () => billing.deleteCustomer(random.pick(present).id).id;
      offer(1, () => happen(time, null, "is deleted as", remove));
    }
    offer(2, () => errands.push(drawErrand(random)));

    for (const ledger of ledgers) {
      for (const [name, { weight, when, act }] of Object.entries(STEPS)) {
        if (when(ledger, time)) offer(weight, () => happen(time, ledger, name, act));
      }
    }
    random.pick(choices)();
  }

  async function runErrand(api, now, { terms, startsIn, lasts, ...wish }) {
    const standing = overrides.find(({ until }) => until > now);
    if (wish.revokes && standing) {
      expectStatus(200, await api.delete(`/overrides/${standing.id}`, { reason: "Done" }));
      standing.until = now;
      return tell(now, "staff revoke", standing.terms);
    }

    if (wish.extends && standing) {
      const until = standing.until + lasts;
      const request = { reason: "Longer", expiresAt: new Date(until) };
      const { body } = expectStatus(
        201,
        await api.post(`/overrides/${standing.id}/extend`, request),
      );

      if (body.status !== "pending_approval") Object.assign(standing, { id: body.id, until });
      return tell(now, `staff extend (${body.status})`, { ...standing.terms, ...request });
    }

    const [from, until] = [now + startsIn, now + startsIn + lasts];
    const times = { startsAt: new Date(from), expiresAt: new Date(until) };
    const request = { account, reason: "Simulated", ...terms, ...times };
    const { body } = expectStatus(201, await api.post("/overrides", request));

    if (body.status !== "pending_approval") overrides.push({ id: body.id, terms, from, until });
    tell(now, `staff override (${body.status})`, { ...terms, ...times });
  }

  return {
    account,
    seed,
    story,
    tell,
    customerIds: () => customers.map(({ id }) => id),
    subscriptions: () => ledgers.map(({ subscription }) => subscription),
    summary: () => ({ subscriptions: ledgers.map((ledger) => ledger.summary()), overrides }),

    /** Everything that happens in Stripe up to this time, in order. */
    liveUntil(end) {
      for (let time = start; ; ) {
        const [due] = ledgers
          .map((ledger) => ({ ledger, ...nextAppointment(ledger) }))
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

    ask: (errand) => errands.push(errand),

    /** Staff can only act in the present, so what they were asked for waits until now. */
    async runErrands(api, now) {
      for (const errand of errands.splice(0)) {
        await runErrand(api, now, errand);
        onOverridesChanged();
      }
    },
  };
}

const drawErrand = (random) => ({
  revokes: random.chance(0.4),
  startsIn: random.pick([0, 0, 3 * DAY]),
  lasts: random.pick([HOUR, 5 * DAY, 25 * DAY]),
  terms: random.pick([
    { plan: random.pick(["pro", "team"]) },
    { feature: random.pick(SWITCHES) },
    { feature: random.pick(LIMITS), limit: random.between(2, 40) },
    { block: random.pick([...SWITCHES, ...LIMITS, "all"]) },
  ]),
});

export function expectStatus(allowed, response) {
  if ([allowed].flat().includes(response.status)) return response;
  throw new Error(`Expected ${allowed}, got ${response.status}: ${JSON.stringify(response.body)}`);
}
