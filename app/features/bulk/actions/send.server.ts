import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, gte } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { repairInBulk, whyNoWrites } from "#app/features/drift/repair/in-bulk.server.ts";
import {
  openSender,
  type Prepared,
  prepareEvent,
  type Sender,
  whyNoHandler,
} from "#app/features/webhooks/replay/prepare.server.ts";
import type { RowVerdict } from "#app/features/webhooks/replay/product-delivery.ts";
import { takesType } from "#app/features/webhooks/replay/product-endpoint.ts";
import { judgeRow } from "#app/features/webhooks/replay/row-verdict.server.ts";
import { checkDelivery, deliver } from "#app/features/webhooks/replay/to-product.server.ts";
import { ascending, distinct } from "#app/platform/lib/groups.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import { isAnyOf } from "#db/any-of.ts";
import { productDeliveries } from "#db/schema/replays.ts";
import type { Action, Result, RunStep, Step } from "../action.ts";
import { EVENTS } from "../event-list.server.ts";

/** After each event. With three lanes, the handler gets ten a second at most. */
const PAUSE_MS = 300;

const flag = z.union([z.boolean(), z.stringbool()]).default(false);

const sendTerms = z.object({
  confirm: flag.describe("Also send events that are outdated, or in another API version"),
  repair: flag.describe("Repair the rows that the handler leaves wrong, if that only gives"),
});

type Terms = z.output<typeof sendTerms>;

interface Plan {
  sender: Sender;
  /** Oldest first. */
  due: Prepared[];
  /** Why each of the others is not sent. */
  held: string[];
  /** An event of the account, by which its row can be checked. */
  any: Prepared | undefined;
}

async function planFor({ inspector, ids, terms }: Step<Terms>): Promise<Plan | Result> {
  const opened = await openSender(inspector, "replay");
  if (!opened.ok) return { outcome: "refused", message: opened.error.message };

  const sender = opened.value;
  if (sender.warning && !terms.confirm) return { outcome: "failed", message: sender.warning };

  const plan: Plan = { sender, due: [], held: [], any: undefined };
  for (const id of ids) {
    const prepared = await prepareEvent(inspector, sender, id);
    if (!prepared.ok) {
      const { code, message } = prepared.error;
      if (code === "unavailable") return { outcome: "failed", message };
      plan.held.push(message);
      continue;
    }

    const event = prepared.value;
    const isUncompared = event.customerId && !event.present && !terms.confirm;
    if (isUncompared && event.warning) return { outcome: "failed", message: event.warning };

    const why = whyHeld(sender, event, terms);
    if (event.present) plan.any = event;
    if (why) plan.held.push(`${event.copy.facts.type}: ${why}`);
    // A thin event and its twin are one event.
    else if (!plan.due.some(({ copy }) => copy.id === event.copy.id)) plan.due.push(event);
  }
  plan.due.sort(inOrderMade);
  return plan;
}

/**
 * Stripe's times are whole seconds, and it delivers in no order. Within a second, a thing is created
 * before it changes, and an event that is outdated came before one that still holds.
 */
const inOrderMade = ascending<Prepared>(
  ({ copy }) => copy.facts.createdAt ?? "",
  ({ copy }) => Number(copy.facts.type !== "customer.created"),
  ({ copy }) => Number(copy.facts.type !== "customer.subscription.created"),
  ({ isOutdated }) => Number(!isOutdated),
);

/** With nothing to send, only a row that is known to be right makes that no failure. */
function outcomeOf({ due }: Plan, row: RowVerdict): Result["outcome"] {
  if (due.length > 0) return "done";
  return row.state === "right" ? "unchanged" : "refused";
}

function whyHeld({ endpoint }: Sender, { copy, warning }: Prepared, terms: Terms): string | null {
  if (copy.facts.connectedAccount) return "It belongs to a connected account.";
  if (endpoint && !takesType(endpoint, copy.facts.type)) return "Your app does not take this type.";
  return terms.confirm ? null : warning;
}

function describe({ due, held }: Plan, verb: string, row: Pick<RowVerdict, "summary">): string {
  const heldBack = held.length > 0 && `${held.length} held back (${distinct(held).join(" ")})`;
  return [`${plural(due.length, "event")} ${verb}.`, row.summary, heldBack]
    .filter(Boolean)
    .join(" ");
}

/** An earlier try may have got some events through, and those are not sent again. */
async function alreadyAccepted(step: RunStep<Terms>): Promise<string[]> {
  if (step.tries === 1) return [];

  const { eventId, accepted, at } = productDeliveries;
  const rows = await step.inspector.db
    .select({ eventId })
    .from(productDeliveries)
    .where(and(isAnyOf(eventId, step.ids), eq(accepted, true), gte(at, step.startedAt)));
  return rows.map((row) => row.eventId);
}

async function run(step: RunStep<Terms>): Promise<Result> {
  const { inspector, actor, reason, terms } = step;
  const plan = await planFor(step);
  if ("outcome" in plan) return plan;

  const accepted = await alreadyAccepted(step);
  const unsent = plan.due.filter(({ id }) => !accepted.includes(id));
  let row: RowVerdict | undefined;

  for (const event of unsent) {
    const delivery = await deliver(inspector, actor, plan.sender, event, reason);
    await sleep(PAUSE_MS);
    // The later events wait too, or they would overtake this one.
    if (!delivery.accepted) {
      const answer = delivery.httpStatus
        ? `Your app answered ${delivery.httpStatus}.`
        : delivery.answer;
      const message = `Sending stopped at ${event.copy.facts.type} (${event.id}). ${answer}`;
      return { outcome: "failed", message };
    }
    if (event === unsent.at(-1)) row = await checkDelivery(inspector, event, delivery);
  }
  row ??= await judgeRow(inspector, plan.any?.present ?? null);

  const isWrong = row.state === "wrong";
  const result: Result = {
    outcome: isWrong ? "refused" : outcomeOf(plan, row),
    message: describe(plan, "sent", row),
    has: row.has,
  };
  if (!isWrong || !terms.repair) return result;

  // The handler goes first, and may do its work some time after it has answered.
  const retryInMs = (await catalogInForce(inspector)).drift.settle_seconds * SECOND;
  if (unsent.length > 0 && retryInMs > 0) return { ...result, retryInMs };

  const { state, summary, has } = await repairInBulk(inspector, step.accountId, { actor, reason });
  const lead = state === "repaired" ? "It was still wrong, and has been repaired. " : "";
  return {
    outcome: state === "repaired" || state === "right" ? "done" : "refused",
    message: describe(plan, "sent", { summary: lead + summary }),
    has,
  };
}

export const send: Action<Terms> = {
  list: EVENTS,
  terms: sendTerms,
  run,

  async check(inspector, _actor, { repair }) {
    const why = whyNoHandler(inspector) ?? (repair ? await whyNoWrites(inspector) : null);
    return why ? refuse("conflict", why) : null;
  },

  async preview(step) {
    const plan = await planFor(step);
    if ("outcome" in plan) return plan;

    const row = await judgeRow(step.inspector, plan.any?.present ?? null);
    return { outcome: outcomeOf(plan, row), message: describe(plan, "to send", row), has: row.has };
  },
};
