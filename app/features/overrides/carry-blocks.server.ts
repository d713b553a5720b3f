import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { and, eq, gt, isNotNull, isNull, sql } from "drizzle-orm";
import type { Move } from "#app/core/accounts/link/moves.ts";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import { overrides } from "#db/schema/overrides.ts";
import { findRows, type OwnedRow } from "./rows.server.ts";
import { type Change, createRows, endRows } from "./transitions.server.ts";

/**
 * A block follows the customer, or moving a subscription to a fresh account would lift it. The
 * account that was blocked stays so, and one that had a block only through the customer is freed.
 */
export const carryBlocks: Listener<"onCustomersMoved"> = async (tx, moves) => {
  const change = { tx, actor: SYSTEM, catalog: await pinCatalog(tx) };

  for (const move of moves.filter(({ isWhole }) => isWhole)) {
    const blocks = await blocksOn(tx, move.from);
    const carried = blocks.filter(({ requestKey }) => requestKey?.startsWith(markOf(move)));

    await copyBlocks(change, move, move.isCorrection ? carried : blocks);
    if (carried.length > 0) {
      await endRows(change, carried, "revoked", `${move.customerId} has left this account.`);
    }
  }
};

/** Starts the `requestKey` of each block that came with this customer. */
const markOf = ({ customerId }: Move): string => `carried ${customerId} `;

/** Those in force or to come. One made for an unlinked customer follows it without a copy. */
const blocksOn = (tx: InTransaction, accountId: string): Promise<OwnedRow[]> =>
  findRows(
    tx,
    and(
      eq(overrides.accountId, accountId),
      sql`${overrides.effect} ->> 'type' = 'block'`,
      isNotNull(overrides.approvedAt),
      isNull(overrides.endedAt),
      gt(overrides.expiresAt, tx.now()),
    ),
  );

async function copyBlocks(change: Change, move: Move, blocks: OwnedRow[]): Promise<void> {
  const { tx } = change;
  // An unlinked subscription's placeholder may stand for another account that the customer pays for.
  const standsForAnother = and(eq(accounts.id, move.to), isNotNull(accounts.mergedInto));
  if (blocks.length === 0 || (await tx.db.$count(accounts, standsForAnother)) > 0) return;

  const standing = await blocksOn(tx, move.to);
  for (const { effect, startsAt, expiresAt } of blocks) {
    const covers = (block: OwnedRow): boolean =>
      isDeepStrictEqual(block.effect, effect) && block.expiresAt >= expiresAt;
    if (standing.some(covers)) continue;

    // What staff typed stays with the first account, so that erasing that one erases all of it.
    const reason = `Came with ${move.customerId} from the blocked account ${move.from}.`;
    const draft = { accountId: move.to, effect, reason, startsAt, expiresAt };
    const mark = { requestKey: markOf(move) + randomUUID(), requestDigest: null };
    await createRows(change, [{ ...draft, ticket: null, whyApproval: null }], mark);
  }
}
