import type { Inspector } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
import { authenticateKey } from "#app/staff/api-keys.server.ts";
import { refusalFor } from "#app/staff/authorize.server.ts";
import type { Permission } from "#app/staff/permissions.ts";
import { type Outcome, refuse, succeed } from "#app/values/outcome.ts";
import type { HttpContext } from "./http.ts";

/** The holder of the request's API key, if that key has the permission. */
export async function admitKey(
  inspector: Inspector,
  c: HttpContext,
  permission: Permission,
): Promise<Outcome<Actor>> {
  const bearer = /^Bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
  const secret = bearer ?? c.req.header("x-api-key");
  if (!secret) return refuse("unauthenticated", "Send an API key as `Authorization: Bearer KEY`.");

  const actor = await authenticateKey(inspector, secret, c.get("address"));
  if (!actor) return refuse("unauthenticated", "This API key is unknown or has been revoked.");

  const attempted = `${c.req.method} ${c.req.path}`;
  return (await refusalFor(inspector, actor, permission, attempted)) ?? succeed(actor);
}
