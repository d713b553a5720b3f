import { sql } from "drizzle-orm";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import type { Result } from "./action.ts";
import { ACTIONS } from "./actions/index.server.ts";
import type { AccountResult, Preview } from "./run.ts";
import { ACCOUNT_NAME } from "./runs.server.ts";
import { prepare, type Request } from "./start.server.ts";
import { LANES } from "./worker.server.ts";

/** A preview is not stored, so it answers within one request and says where to go on. */
const MAX_ACCOUNTS = 100;
const ONE_ACCOUNT_WITHIN = 10 * SECOND;

const TOO_SLOW = new Error("Stripe or your app's database did not answer in time.");

type Item = Pick<AccountResult, "account" | "accountName" | "ids">;

/** The size of a run, and what it would do to its first accounts. */
export async function previewRun(
  inspector: Inspector,
  actor: Actor,
  request: Request,
  { after = "", timeAllowed = 10 * SECOND }: { after?: string; timeAllowed?: number } = {},
): Promise<Outcome<Preview>> {
  const selection = await prepare(inspector, actor, request);
  if (!selection.ok) return selection;

  const asOf = request.target.asOf ?? inspector.now().toISOString();
  const action = ACTIONS[request.action];
  const { items, ids, incident: _, ...size } = selection.value;
  const warnings = (await action.warnings?.(inspector, ids)) ?? [];
  const listed = await inspector.db.execute<Item>(sql`
    select account_id as account, ${ACCOUNT_NAME} as "accountName", ids
    from (${items}) as items left join ${accounts} on ${accounts.id} = account_id
    where account_id > ${after} order by account_id limit ${MAX_ACCOUNTS + 1}`);

  async function previewOne(item: Item): Promise<AccountResult> {
    const { terms } = request;
    const step = { inspector, actor, reason: "", terms, accountId: item.account, ids: item.ids };
    const {
      outcome,
      message,
      has = null,
    } = await withDeadline(action.preview(step), ONE_ACCOUNT_WITHIN, () => TOO_SLOW).catch(
      (error: unknown): Result => {
        if (error !== TOO_SLOW) throw error;
        return { outcome: "failed", message: TOO_SLOW.message };
      },
    );
    return { ...item, outcome, message, has };
  }

  const results: AccountResult[] = [];
  const waiting = listed.slice(0, MAX_ACCOUNTS).entries();
  const deadline = performance.now() + timeAllowed;
  await Promise.all(
    LANES.map(async () => {
      for (const [index, item] of waiting) {
        results[index] = await previewOne(item);
        if (performance.now() > deadline) break;
      }
    }),
  );

  const next = results.length < listed.length ? (results.at(-1)?.account ?? null) : null;
  return succeed({ ...size, warnings, results, next, asOf });
}
