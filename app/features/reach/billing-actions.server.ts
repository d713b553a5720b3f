// Actions on an account's billing, each carried on to the product and answered with what the customer has.
import { linkCustomer } from "#app/core/accounts/link/link-customer.server.ts";
import { unlinkCustomer } from "#app/core/accounts/link/unlink-customer.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Announcement } from "#app/platform/ui/action-result.ts";
import { allTheWay } from "./carry.server.ts";
import { announce } from "./notice.ts";
import { resultNotices } from "./notices.server.ts";
import type { RowRequest } from "./request.ts";

interface Done {
  /** What was done, in a sentence. */
  lead: string;
  /** The account that was acted on, then any other that was affected. */
  accountIds: string[];
}

export async function announceAllTheWay<T>(
  inspector: Inspector,
  actor: Actor,
  request: RowRequest,
  act: (inspector: Inspector) => Promise<Outcome<T>>,
  describe: (value: T) => Done,
): Promise<Outcome<Announcement>> {
  const done = await allTheWay(inspector, actor, request, act, (value) => ({
    now: describe(value).accountIds,
  }));
  if (!done.ok) return done;

  const {
    lead,
    accountIds: [accountId = ""],
  } = describe(done.value.value);
  return succeed(announce(lead, await resultNotices(inspector, accountId, done.value.rows)));
}

type Input<Act extends (...args: never[]) => unknown> = Parameters<Act>[2] &
  Pick<RowRequest, "accepted">;

export const linkAllTheWay = (
  inspector: Inspector,
  actor: Actor,
  { accepted, ...request }: Input<typeof linkCustomer>,
): Promise<Outcome<Announcement>> =>
  announceAllTheWay(
    inspector,
    actor,
    { reason: "A customer was linked.", accepted },
    (attended) => linkCustomer(attended, actor, request),
    (accountIds) => ({ lead: `Customer linked to ${accountIds[0]}.`, accountIds }),
  );

export const unlinkAllTheWay = (
  inspector: Inspector,
  actor: Actor,
  { accepted, ...request }: Input<typeof unlinkCustomer>,
): Promise<Outcome<Announcement>> =>
  announceAllTheWay(
    inspector,
    actor,
    { reason: "A link was removed.", accepted },
    (attended) => unlinkCustomer(attended, actor, request),
    (accountIds) => ({ lead: "Link removed.", accountIds }),
  );
