import { eq, sql } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { members } from "#db/schema/members.ts";
import type { MemberList } from "./member.ts";

const MAX_SHOWN = 50;

/** Owners and admins first, since they are the ones who can act on a bill. */
export async function membersOf({ db }: Inspector, accountId: string): Promise<MemberList> {
  const { email, name, role } = members;
  const rows = await db
    .select({ email, name, role, total: sql`count(*) over ()`.mapWith(Number) })
    .from(members)
    .where(eq(members.accountId, accountId))
    .orderBy(sql`(${role} ~* 'owner|admin|billing') is true desc`, email)
    .limit(MAX_SHOWN);

  return { shown: rows.map(({ total, ...member }) => member), total: rows[0]?.total ?? 0 };
}
