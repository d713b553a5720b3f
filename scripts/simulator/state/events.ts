import { isDeepStrictEqual } from "node:util";
import type { Json, StripeEvent } from "./objects.ts";
import type { State } from "./state.ts";
import { API_VERSION, toWire } from "./wire.ts";

type EventType = StripeEvent["type"];

/** Records an event that holds the object as it is now. */
export function emit(state: State, type: EventType, object: object): void {
  if (state.recordsEvents) record(state, type, { object: toWire(state, object) });
}

/** Makes a change and, if any field differs afterwards, records it with the earlier values. */
export function emitChange<T>(state: State, type: EventType, object: object, change: () => T): T {
  if (!state.recordsEvents) return change();

  const before = toWire(state, object);
  const result = change();
  const after = toWire(state, object);

  const previous: Json = {};
  for (const field of Object.keys({ ...before, ...after })) {
    if (!isDeepStrictEqual(before[field], after[field])) previous[field] = before[field] ?? null;
  }

  if (Object.keys(previous).length > 0) {
    record(state, type, { object: after, previous_attributes: previous });
  }

  return result;
}

function record(state: State, type: EventType, data: StripeEvent["data"]): void {
  const event = state.events.add({
    id: state.newId("evt"),
    object: "event",
    api_version: API_VERSION,
    created: state.realNow(),
    data,
    livemode: state.livemode,
    pending_webhooks: 1,
    request: { id: null, idempotency_key: null },
    type,
  });

  state.onEvent(event);
}
