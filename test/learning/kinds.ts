// The kinds of account that every product has. A history is given the steps of story.ts.

const monthly = (story) => ({ price: story.nextPlan("month").ref });

export const paying =
  (terms = {}) =>
  (story) => {
    const trialDays = story.random.chance(0.5) ? story.trialDays : undefined;
    story.subscribe(story.random.between(35, 140), { trialDays, ...terms });
    story.renewUntil(0);
  };

/** Its last period ended between four and 35 days ago. */
export const cancelled = (story) => {
  story.subscribe(story.random.between(45, 140), monthly(story));
  story.renewUntil(35);
  story.scheduleCancel(36);
  story.endWithPeriod();
};

/** The first payment failed, and Stripe gave up a day later. */
export const neverPaid = (story) => {
  story.subscribe(9, { payment: "fails" });
  story.act(8, "expireIncomplete");
};

const overdue = (started, paidUntil) => (story) => {
  story.subscribe(started, monthly(story));
  story.renewUntil(paidUntil);
  story.failToRenew();
};

export const KINDS = {
  free: { count: 17 },
  "abandoned checkout": { count: 4, history: (story) => story.openCheckout(12) },
  paying: { count: 20, history: paying() },
  "on trial": {
    count: 3,
    history: (story) => story.subscribe(3, { trialDays: story.trialDays }),
  },
  "changed plan": {
    count: 1,
    history(story) {
      story.subscribe(50, monthly(story));
      story.changePlan(40, story.nextPlan("month").ref);
      story.renewUntil(0);
    },
  },
  leaving: {
    count: 3,
    history(story) {
      story.subscribe(story.random.between(36, 50));
      story.renewUntil(0);
      story.scheduleCancel(2);
    },
  },
  cancelled: { count: 5, history: cancelled },
  "cancelled at once": {
    count: 1,
    history(story) {
      story.subscribe(12, monthly(story));
      story.act(4, "cancel");
    },
  },
  "cancelled for not paying": {
    count: 2,
    history(story) {
      overdue(110, 65)(story);
      story.act(28, "cancel", { reason: "payment_failed" });
    },
  },
  returning: {
    count: 2,
    history(story) {
      story.subscribe(130, monthly(story));
      story.endWithPeriod();
      story.subscribe(story.random.between(5, 50));
      story.renewUntil(0);
    },
  },
  "newly overdue": { count: 2, history: overdue(32, 10) },
  "long overdue": { count: 2, history: overdue(72, 25) },

  locked: {
    count: 1,
    fault: "paid_but_locked",
    history(story) {
      const price = story.openCheckout(6);
      story.loseWebhooks();
      story.subscribe(6, { price });
    },
  },
  leak: {
    count: 1,
    fault: "access_without_payment",
    history(story) {
      story.subscribe(80, monthly(story));
      story.renewUntil(35);
      story.loseWebhooks();
      story.endWithPeriod();
    },
  },
};
