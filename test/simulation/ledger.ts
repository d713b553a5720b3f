const milliseconds = (seconds) => (seconds ? seconds * 1000 : null);

function basketOf([main, ...addons]) {
  return {
    plan: main.price.id.replace("price_", ""),
    seats: main.quantity,
    addons: addons.reduce((sum, { quantity }) => sum + quantity, 0),
  };
}

/** One subscription of a life: Stripe's own object, and a note of each bill as it was issued. */
export function openLedger(billing, subscription) {
  const bills = [];
  const plansSold = new Set();
  const periodEnd = () => milliseconds(subscription.items.data[0].current_period_end);

  return {
    id: subscription.id,
    subscription,
    bills,
    periodEnd,
    basket: () => basketOf(subscription.items.data),
    owed: () => bills.filter(({ invoice }) => invoice.status === "open"),
    charged: () => bills.filter(({ invoice }) => invoice.amount_paid > 0),

    /** Called after every step, while the subscription still shows what a new bill was for. */
    noteNewBill() {
      const invoice = billing.findInvoice(subscription.id);
      for (const items of [
        subscription.items.data,
        subscription.pending_update?.subscription_items,
      ]) {
        if (items) plansSold.add(basketOf(items).plan);
      }
      if (invoice === bills.at(-1)?.invoice) return;

      bills.push({
        invoice,
        basket: basketOf(
          subscription.pending_update?.subscription_items ?? subscription.items.data,
        ),
        periodEnd: periodEnd(),
        isTrial: subscription.status === "trialing",
      });
    },

    /** In the model's own words. */
    summary: () => ({
      customer: subscription.customer,
      status: subscription.status,
      plansSold: [...plansSold],
      endedAt: milliseconds(subscription.ended_at),
      basket: basketOf(subscription.items.data),
      periodEnd: periodEnd(),
      cancelAt: milliseconds(subscription.cancel_at),
      collectionPaused: subscription.pause_collection !== null,
      pausedOverPayment:
        subscription.status_details?.paused.subscription.type === "final_payment_failure",
      bills: bills.map(({ invoice, ...noted }) => ({
        ...noted,
        state: invoice.status,
        wasCharged: invoice.amount_paid > 0,
        dueAt: milliseconds(invoice.due_date ?? invoice.created),
      })),
    }),
  };
}
