import { hash, randomBytes } from "node:crypto";
import { and, eq, gt, type SQL } from "drizzle-orm";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { oneTimeLinks } from "#db/schema/staff.ts";

const LINK_LIFETIME = DAY;

type Link = typeof oneTimeLinks.$inferSelect;

/** The address at which a person sets their password or, for nobody, the first admin is made. */
export async function issueLink(tx: InTransaction, personId: string | null): Promise<string> {
  const token = randomBytes(32).toString("base64url");

  if (personId) await cancelLinks(tx, personId);
  await tx.db
    .insert(oneTimeLinks)
    .values({ hash: hash("sha256", token), personId, expiresAt: later(tx.now(), LINK_LIFETIME) });

  const path = personId ? "/set-password" : "/first-admin";
  return `${tx.settings.PUBLIC_URL}${path}?token=${token}`;
}

export async function cancelLinks({ db }: InTransaction, personId: string): Promise<void> {
  await db.delete(oneTimeLinks).where(eq(oneTimeLinks.personId, personId));
}

const isLive = (inspector: Inspector, token: string): SQL | undefined =>
  and(eq(oneTimeLinks.hash, hash("sha256", token)), gt(oneTimeLinks.expiresAt, inspector.now()));

/** Looking does not use a link up, since mail scanners and chat previews open them. */
export async function findLink(inspector: Inspector, token: string): Promise<Link | undefined> {
  const [link] = await inspector.db.select().from(oneTimeLinks).where(isLive(inspector, token));
  return link;
}

/** True for exactly one of any number of callers. */
export async function spendLink(tx: InTransaction, token: string): Promise<boolean> {
  const spent = await tx.db.delete(oneTimeLinks).where(isLive(tx, token)).returning();
  return spent.length > 0;
}
