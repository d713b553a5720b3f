// What we say of an incident. Each sentence is said only when its count in the tally supports it.
import { formatCount } from "#app/platform/lib/count.ts";
import { formatDay, type IsoTime } from "#app/platform/lib/instants.ts";
import { andList, capitalised, plural } from "#app/platform/lib/text.ts";
import type { Effect } from "./effect.ts";
import type { Incident, IncidentView, Tally } from "./incident.ts";

type FormatTime = (time: IsoTime) => string;

const inUtc: FormatTime = (time) => `${time.slice(11, 16)} UTC on ${formatDay(time)}`;

/** The noun, the verb for one, for many and for the past, and what follows it. */
const IMPACTS: Record<Effect, [string, [string, string, string, string], string]> = {
  locked: ["payer", ["is", "are", "was", "were"], "locked out"],
  unmapped: ["account", ["has", "have", "had", "had"], "a price that the catalogue lacks"],
  leak: ["account", ["has", "have", "had", "had"], "access without payment"],
  stale: ["account", ["has", "have", "had", "had"], "wrong billing details in your app"],
};

/** What the customers experience, with no full stop. */
export function headlineOf({ status, tally }: Incident): string {
  const impacts = tally.effects.map(({ effect, accounts }) => {
    const [noun, verbs, state] = IMPACTS[effect];
    const verb = verbs[(status === "open" ? 0 : 2) + (accounts === 1 ? 0 : 1)];
    return `${plural(accounts, noun)} ${verb} ${state}`;
  });
  return capitalised(andList(impacts));
}

const typesOf = (events: Tally["events"]): string =>
  andList(events.map(({ type }) => `\`${type}\``));

/** As much as is known of why. */
export function causeOf({ status, since, tally }: Incident, formatTime = inUtc): string {
  const { effects, events, affected, missed, price } = tally;
  const start = formatTime(since);
  const all = affected === 1 ? "it" : "them";

  if (effects[0]?.effect === "unmapped") {
    return `We first saw ${all} on \`${price}\` at ${start}.`;
  }
  if (missed > 0) {
    const types = typesOf(events.filter((one) => one.missed > 0));
    const whom = missed === affected ? all : `${formatCount(missed)} of them`;
    return status === "open"
      ? `Since ${start}, your app's handler has not applied ${types} for ${whom}.`
      : `From ${start}, your app's handler did not apply ${types} for ${whom}.`;
  }
  return events.length > 0
    ? `We found ${all} after ${typesOf(events)}, sent from ${start} on. That may not be the cause.`
    : `We first saw this at ${start}, and know of no Stripe event that explains it.`;
}

export function evidenceOf({ tally }: Incident, formatTime = inUtc): string[] {
  const { events, effects, missed, firstAt, lastAt, agreedAt, price } = tally;
  const [first, last] = [formatTime(firstAt), formatTime(lastAt)];
  const when = first === last ? `at ${first}` : `between ${first} and ${last}`;
  const sent = events.map(({ type, accounts }) => `\`${type}\` for ${plural(accounts, "account")}`);
  const isUnmapped = effects[0]?.effect === "unmapped";

  const lines = [
    events.length > 0 ? `Stripe sent ${andList(sent)}, ${when}.` : `We found these ${when}.`,
    missed > 0 &&
      `For ${plural(missed, "account")}, that changed what is due, and your app did not show the change when we compared it afterwards.`,
    ...(isUnmapped ? [] : deliveryEvidence(tally)),
    agreedAt &&
      `Our comparisons before that, the oldest at ${formatTime(agreedAt)}, did not find this problem.`,
    price && !isUnmapped && `Every subscription here is for \`${price}\`.`,
  ];
  return lines.flatMap((line) => line || []);
}

function deliveryEvidence({ withEvent, undelivered, delivered }: Tally): (string | false)[] {
  const unknown = withEvent - undelivered - delivered;
  return [
    undelivered > 0 &&
      `For ${plural(undelivered, "account")}, the event reached us, and Stripe reported that it could not deliver it to another of your endpoints.`,
    delivered > 0 && `For ${plural(delivered, "account")}, Stripe reported no failed delivery.`,
    unknown > 0 &&
      `For ${plural(unknown, "account")}, we could not tell whether Stripe delivered the event to your app.`,
  ];
}

export function viewOf(incident: Incident): IncidentView {
  const { tally: _, ...facts } = incident;
  const summary = `${headlineOf(incident)}. ${causeOf(incident)}`;
  return { ...facts, summary, evidence: evidenceOf(incident) };
}
