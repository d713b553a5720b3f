import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import {
  authenticateKey,
  type KeyActor,
  leasedKey,
  wasLiveJustNow,
} from "#app/platform/staff/api-keys.server.ts";
import { refusalFor } from "#app/platform/staff/authorize.server.ts";
import type { Endpoint } from "./endpoint.ts";
import type { Exchange } from "./http.ts";
import { requestRates } from "./request-rate.ts";

const UNKNOWN_KEY = refuse("unauthenticated", "This API key is unknown or has been revoked.");

/** The holder of the request's API key, if that key has the permission and is within its rates. */
export async function admitKey(
  inspector: Inspector,
  { incoming, address, path }: Exchange,
  { permission, costly }: Pick<Endpoint, "permission" | "costly">,
): Promise<Outcome<Actor>> {
  const { authorization = "", "x-api-key": apiKey } = incoming.headers;
  const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? apiKey?.toString();
  if (!secret) return refuse("unauthenticated", "Send an API key as `Authorization: Bearer KEY`.");

  const rates = requestRates(inspector);
  const actor =
    leasedKey(inspector, secret, address) ?? (await lookUpKey(inspector, secret, address));
  if (!actor) return rates.countBadKey() ?? UNKNOWN_KEY;

  const { keyId } = actor;
  const overRate = rates.countRequest(keyId) ?? (costly && rates.countCostlyRequest(keyId));
  if (overRate) return overRate;

  const attempted = `${incoming.method} ${path}`;
  return (await refusalFor(inspector, actor, permission, attempted)) ?? succeed(actor);
}

/** In a flood, a bad key costs no query of its own, and a good one from the same address gets in. */
async function lookUpKey(
  inspector: Inspector,
  secret: string,
  address: string | null,
): Promise<KeyActor | null> {
  const isFlooded = requestRates(inspector).isFloodedWithBadKeys();
  if (isFlooded && !(await wasLiveJustNow(inspector, secret))) return null;

  return authenticateKey(inspector, secret, address);
}
