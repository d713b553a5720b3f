// What no reading of Stripe can tell. The models make these allowances, and no others.
import { isClearing } from "./ledger.ts";

/** No event says that a retry by debit has begun. Until a scan, only the present must be right. */
export const hasUnannouncedDebit = ({ ledgers }, scannedAt) =>
  ledgers
    .flatMap(({ bills }) => bills.filter(isClearing))
    .some(({ attempts }) => attempts.at(-1).isRetry && attempts.at(-1).at > scannedAt);

export function traceable(life) {
  const { orders, overrides } = life.summary();
  return { overrides, orders: orders.filter((_, index) => !life.ledgers[index].isUntraceable) };
}

/** Marks in the ledgers what went with an event or a customer. Run once catch-up has had its turn. */
export async function noteBlindSpots({ app, lives, tally }) {
  const { postgres: sql } = app.inspector;
  const heard = await sql`select object_id, created_at from inspector.events
    where type in ('invoice.payment_failed', 'checkout.session.async_payment_succeeded')`;
  const linked = await sql`select customer_id, account_id from inspector.links`;

  for (const { account, ledgers } of lives) {
    for (const ledger of ledgers) {
      // A deleted customer has no metadata, so one that went before it was read names no account.
      const isLinked = linked.some(
        (link) => link.customer_id === ledger.customer && link.account_id === account,
      );
      ledger.isUntraceable = ledger.isNamedByCustomer && ledger.payer.deleted && !isLinked;

      for (const { debit, bill, endedAt } of endedDebits(ledger)) {
        if (debit.isUndated) continue;
        debit.isUndated = !heard.some(
          (event) => event.object_id === bill.id && Number(new Date(event.created_at)) === endedAt,
        );
        if (debit.isUndated) tally.undatedDebits += 1;
      }
    }
  }
}

/** Only an event says when an invoice's debit bounced, or when a Checkout session's cleared. */
const endedDebits = ({ bills }) =>
  bills.flatMap((bill) =>
    bill.attempts.flatMap((debit) => {
      const endedAt = bill.session ? bill.paidAt : debit.failedAt;
      return debit.isDebit && endedAt ? { debit, bill, endedAt } : [];
    }),
  );
